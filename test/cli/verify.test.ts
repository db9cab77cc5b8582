import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { artwork, BLUE, INIT, RED, screens } from '../jobs/verify/support.js';
import { lcdtrace } from '../support/cli.js';
import { scratchFolder } from '../support/scratch.js';

const { write, path, root } = scratchFolder();
const ODD = 'shots/3 <b>&"%,\x1b.csv';
const names = ['shots/0.csv', 'shots/1.csv', 'shots/2.csv', ODD, 'shots/4.csv'];
for (const name of names) write(name, screens(name === ODD ? BLUE : RED).csv());
write('boot.init', INIT);
write(
  'red.png',
  artwork(() => [255, 0, 0]),
);
const MANIFEST = 'defaults: { init: boot.init, frame: red.png }\ncaptures:\n  - capture: shots/*.csv\n';
write('m.yaml', MANIFEST);
write('junk.sr', 'junk');

const verify = (args: string[], options = {}) => lcdtrace(['verify', ...args], { cwd: root, ...options });
const captures = (...args: string[]) =>
  verify(['m.yaml', '--json', ...args])
    .json()
    .results.map(({ capture }) => capture);

describe('lcdtrace verify', () => {
  it('prints a line for each capture, the reasons for a failure, and a tally', () => {
    const { code, stdout } = verify(['m.yaml']);
    expect(code).toBe(1);
    expect(stdout).toMatch(/^pass {2}shots\/0\.csv {2}\(init, frame, findings\)\n/);
    expect(stdout).toMatch(
      /FAIL {2}shots\/3 .*\n +frame: 256 pixels differ from red\.png.*\n +- see lcdtrace-failures/,
    );
    expect(stdout).toMatch(/\n5 captures: 4 passed, 1 failed\.\n$/);
    expect(stdout).not.toContain('\x1b');
  });

  it.each([
    [['shots/0.csv', '--frame', 'red.png', '--init', 'boot.init'], 0],
    [['shots/9*.csv'], 1],
    [['junk.sr', 'shots/0.csv'], 2],
    [['absent.yaml'], 2],
    [[], 2],
    [['m.yaml', '--jobs', '0'], 2],
    [['m.yaml', '--shard', '3/2'], 2],
    [['m.yaml', '--junit', 'm.yaml'], 2],
    [['m.yaml', '--html', 'red.png'], 2],
  ])('with %j exits with %d', (args, code) => {
    expect(verify(args).code).toBe(code);
  });

  it('takes a manifest on standard input', () => {
    expect(verify(['-', '--json'], { input: MANIFEST }).json().counts).toEqual({ passed: 4, failed: 1, error: 0 });
  });

  it('gives the same results in the same order on any number of threads', () => {
    const paths = Array(12).fill('m.yaml');
    const alone = verify([...paths, '--json', '--jobs', '1']).json();
    expect(alone.results.slice(0, 5).map(({ capture }) => capture)).toEqual(names);
    expect(verify([...paths, '--json', '--jobs', '3']).json()).toEqual(alone);
  });

  it('puts each capture in exactly one shard', () => {
    const shards = ['1/3', '2/3', '3/3'].map((shard) => captures('--shard', shard));
    expect(shards.map(({ length }) => length)).toEqual([2, 2, 1]);
    expect(shards.flat().sort()).toEqual(names);
  });

  it('writes JUnit XML and a page, in which names stay text', () => {
    verify(['m.yaml', 'junk.sr', '--junit', 'out/r.xml', '--html', 'out/r.html']);
    const [xml, page] = ['out/r.xml', 'out/r.html'].map((name) => readFileSync(path(name), 'utf8'));
    expect(xml).toContain('<testsuite name="lcdtrace" tests="6" failures="1" errors="1"');
    expect(xml.match(/<(testcase|failure|error) /g)?.join('')).toBe(
      `${'<testcase '.repeat(4)}<failure <testcase <testcase <error `,
    );
    for (const text of [xml, page]) expect(text).toContain('3 &#60;b&#62;&#38;&#34;%,\ufffd.csv');
    expect(page.match(/alt="\w+"/g)?.slice(0, 3)).toEqual(['alt="expected"', 'alt="actual"', 'alt="difference"']);
  });

  it("annotates the manifest's line under GitHub Actions, and keeps JSON clean", () => {
    const env = { GITHUB_ACTIONS: 'true' };
    const annotation = /^::error file=m\.yaml,line=3,title=[^,:]*%25%2C[^,:]*::frame: 256 pixels .*%0A- see /m;
    expect(verify(['m.yaml'], { env }).stdout).toMatch(annotation);
    const { stderr, json } = verify(['m.yaml', '--json'], { env });
    expect(stderr).toMatch(annotation);
    expect(json().passed).toBe(false);
    expect(verify(['m.yaml']).stdout).not.toContain('::error');
  });
});
