export interface Organisation {
  readonly id: string;
  readonly name: string;
}

/** Every user belongs to both, so that any visitor can switch. */
export const ORGANISATIONS: readonly Organisation[] = [
  { id: 'workshop', name: 'Workshop' },
  { id: 'observatory', name: 'Observatory' },
];

/** What a new user starts with. */
export const MEMBERSHIP = { organisationId: 'workshop', organisations: ORGANISATIONS };
