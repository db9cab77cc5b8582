import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { checkLines } from '../../../src/report/verify/result.js';
import { hasProgram } from '../../support/outside.js';
import { artwork, BLUE, GREEN, INIT, RED, screens, verifying } from './support.js';

const { write, path, run, one } = verifying();
const red = write('shots/a-red.csv', screens(RED).csv());
const blue = write('shots/b-blue.csv', screens(BLUE).csv());
const update = true;

describe('update', () => {
  it('writes missing goldens, which then pass for this capture alone', async () => {
    const goldens = { init: path('new/boot.init'), frame: path('new/boot.png'), frames: path('new/frames') };
    expect(await one(red, { ...goldens, update })).toMatchObject({ status: 'passed', updated: Object.values(goldens) });
    expect(readFileSync(goldens.init, 'utf8')).toMatch(/^command (0x3A|COLMOD) 0x55/m);
    expect(existsSync(path('failures'))).toBe(false);
    expect((await one(red, goldens)).status).toBe('passed');
    expect((await one(blue, goldens)).status).toBe('failed');
  });

  it('refreshes what does not match, and keeps what does', async () => {
    const art = artwork(() => [255, 1, 2]);
    const goldens = { init: write('kept.init', `# mine\n${INIT}`), frame: write('art.png', art) };
    expect((await one(red, { ...goldens, update })).updated).toEqual([]);
    expect(readFileSync(goldens.frame)).toEqual(art);
    expect(await one(blue, { ...goldens, update })).toMatchObject({ status: 'passed', updated: [goldens.frame] });
    expect(readFileSync(goldens.init, 'utf8')).toContain('# mine');
  });

  it('shortens a series, and leaves other files in its folder', async () => {
    const frames = path('series');
    write('series/notes.txt', 'mine');
    await one(write('three.csv', screens(RED, GREEN, BLUE).csv()), { frames, update });
    expect(readdirSync(frames)).toHaveLength(4);
    await one(red, { frames, update });
    expect(readdirSync(frames)).toEqual(['0001.png', 'notes.txt']);
  });

  it("never rewrites a driver's source, under any name", async () => {
    const source = 'void init() { write_command(0x11); write_command(0x3A); write_data(0x66); }\n';
    const driver = write('driver.c', source);
    symlinkSync(driver, path('link.init'));
    for (const goldens of [{ init: driver }, { init: path('link.init') }, { frame: driver }]) {
      const { status, updated, checks } = await one(red, { ...goldens, update });
      expect([status === 'passed', updated]).toEqual([false, []]);
      expect(checks.flatMap(({ details }) => details).join()).toContain('was not updated');
    }
    expect(readFileSync(driver, 'utf8')).toBe(source);
  });

  it('lets the first capture set a shared golden, and compares the rest with it', async () => {
    const { results } = await run(path('shots/*.csv'), { frame: path('shared.png'), update });
    expect(results.map(({ status, updated }) => [status, updated.length])).toEqual([
      ['passed', 1],
      ['failed', 0],
    ]);
  });

  it('gives each capture its own with {name}', async () => {
    expect((await run(path('shots/*.csv'), { frame: path('own/{name}.png'), update })).passed).toBe(true);
    expect(readdirSync(path('own'))).toEqual(['a-red.png', 'b-blue.png']);
  });

  it.each([
    ['is damaged', `${screens(RED).csv()}oops,1,1,1,1,1\n9,1,1,1,1,1\n`],
    ['draws nothing', screens().csv()],
  ])('writes no picture from a capture that %s', async (_, text) => {
    const goldens = { frame: path('never/last.png'), frames: path('never/all') };
    expect((await one(write('poor.csv', text), { ...goldens, update })).status).not.toBe('passed');
    expect(existsSync(path('never'))).toBe(false);
  });
});

describe('goldens are inputs', () => {
  it('refuses a report on a frame of a series, or on a golden that is yet to be written', async () => {
    const frames = path('guarded');
    await one(red, { frames, update });
    await expect(run(red, { frames, junit: path('guarded/0001.png') })).rejects.toThrow('this is a golden');
    const frame = path('later.png');
    await expect(run(red, { frame, html: frame, update })).rejects.toThrow('this is a golden');
    expect((await one(red, { frames, junit: path('guarded/results.xml') })).status).toBe('passed');
  });

  it('keeps a golden that has the name of a failure picture', async () => {
    const out = path('accepted');
    const art = artwork(() => [255, 0, 0]);
    const frame = write('accepted/1-b-blue.actual.png', art);
    expect((await one(blue, { frame, out })).status).toBe('failed');
    expect(readFileSync(frame)).toEqual(art);
  });

  it.skipIf(!hasProgram('mkfifo'))('refuses a pipe that would be read twice', async () => {
    const pipe = path('pipe');
    execFileSync('mkfifo', [pipe]);
    await expect(run(red, { init: pipe })).rejects.toThrow('this is a pipe');
    await expect(run(pipe, { frame: path('piped.png'), update })).rejects.toThrow('this is a pipe');
  });

  it("lists a source's tables a line each", async () => {
    const { checks } = await one(red, { init: write('tables.init', INIT), table: 'other' });
    expect(checkLines(checks[1]).slice(1)).toEqual(['- init  line 1, init text, 3 commands']);
  });
});
