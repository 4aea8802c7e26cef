/** Who a user is: their `id` or `sub`, as JSON. Undefined where they have neither. */
export function ownerOf(user: unknown): string | undefined {
  const { id, sub } = (user ?? {}) as { id?: unknown; sub?: unknown };
  return JSON.stringify(id ?? sub ?? undefined);
}

/** Two people whom nothing tells apart are not known to differ. */
export function areKnownToDiffer(owner: string | undefined, other: string | undefined): boolean {
  return !!owner && !!other && owner !== other;
}
