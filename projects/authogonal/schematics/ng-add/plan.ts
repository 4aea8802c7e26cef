import type { Tree } from '@angular-devkit/schematics';
import { listedPackages } from './dependencies';
import type { Settings } from './options';
import type { Sources } from './sources';

/** Where the app imports Authogonal from: with NgRx, or without. */
export type EntryPoint = 'authogonal' | 'authogonal/signals';

/** All that decides what is written. The templates see each field as a variable. */
export interface Plan extends Settings {
  readonly entryPoint: EntryPoint;
  readonly hasInterceptors: boolean;
  /** The libraries that keep something on screen, or in memory, past a change of route. */
  readonly uses: { readonly cdk: boolean; readonly material: boolean; readonly ionic: boolean };
}

/** Adds what the app's code and packages call for to what the flags say. */
export function makePlan(tree: Tree, sources: Sources, settings: Settings, ngrx: boolean): Plan {
  const listed = listedPackages(tree);
  return {
    ...settings,
    entryPoint: ngrx ? 'authogonal' : 'authogonal/signals',
    hasInterceptors: sources.mentions(
      'withInterceptors',
      'withInterceptorsFromDi',
      'HTTP_INTERCEPTORS',
    ),
    uses: {
      cdk: '@angular/cdk' in listed,
      material: '@angular/material' in listed,
      ionic: '@ionic/angular' in listed,
    },
  };
}
