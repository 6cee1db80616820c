interface Round {
  messageIds: readonly number[];
  /** Used so far in this round, in order. */
  seen: readonly number[];
  shuffle: boolean;
  /** False for a pool, which has one round only. */
  loop?: boolean | undefined;
}

/** Each message is used once a round. `seed` decides the shuffle, so a preview can know the choice. */
export function rotate(
  { messageIds, seen, shuffle, loop = true }: Round,
  seed: number,
): { id?: number; seen: number[] } {
  const used = new Set(seen);
  const unseen = messageIds.filter((id) => !used.has(id));
  const newRound = unseen.length === 0;
  if (newRound && !loop) return { seen: [...seen] };
  // A shuffled round never opens with the message that closed the last one.
  const openers =
    shuffle && messageIds.length > 1 ? messageIds.filter((id) => id !== seen.at(-1)) : messageIds;
  const choices = newRound ? openers : unseen;
  const id = choices[shuffle ? scramble(seed) % choices.length : 0];
  if (id === undefined) return { seen: [] };
  return { id, seen: newRound ? [id] : [...seen, id] };
}

/** Due times are evenly spaced, so their remainders alone would make a pattern. */
function scramble(seed: number): number {
  let bits = Math.imul(seed / 1000, 0x9e3779b1);
  bits = Math.imul(bits ^ (bits >>> 15), 0x85ebca6b);
  return (bits ^ (bits >>> 13)) >>> 0;
}
