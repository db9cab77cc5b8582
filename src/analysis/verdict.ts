import type { Finding } from './findings.js';
import type { RuleContext } from './rule.js';
import type { Statistics } from './statistics.js';

/** What the screen should be showing, or the likeliest reason why it is not, in a few sentences. */
export function verdictOf(_context: RuleContext, findings: readonly Finding[], _statistics: Statistics): string {
  return findings[0]?.message ?? 'No rule found a fault.';
}
