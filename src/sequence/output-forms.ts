/** The values of `extract --as`. Apart from the writers, so that `--help` need not load them. */
export const OUTPUT_FORMS = ['init', 'c', 'adafruit', 'esp-idf', 'esphome', 'circuitpython', 'mipi-dbi'] as const;

export type OutputForm = (typeof OUTPUT_FORMS)[number];
