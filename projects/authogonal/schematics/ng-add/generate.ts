import {
  apply,
  applyTemplates,
  filter,
  mergeWith,
  move,
  type Rule,
  SchematicsException,
  url,
} from '@angular-devkit/schematics';
import type { Application } from './application';
import { quote } from './edits';
import type { Plan } from './plan';

/** Writes one of the templates under files/ into the app, and never over a file of the app's. */
export function generate(file: string, app: Application, plan: Plan): Rule {
  return (tree) => {
    const path = `${app.authFolder}/${file}`;
    if (tree.exists(path)) {
      throw new SchematicsException(`${path} is in the way: move it, and run ng add again.`);
    }
    return mergeWith(
      apply(url('./files'), [
        filter((template) => template === `/${file}.template`),
        applyTemplates({ ...plan, prefix: app.prefix, quote }),
        move(app.authFolder),
      ]),
    );
  };
}
