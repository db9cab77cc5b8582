import type { Rule } from '../../rule.js';

export const MODEL_RULES: readonly Rule[] = [];
