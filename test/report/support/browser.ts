import { execFileSync } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { type Browser, type BrowserContextOptions, chromium, type Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';

const QUIET = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'];

/** One Chromium for a suite. A test fails if a page that it opened logs an error or asks for anything but itself. */
export function reportOpener() {
  let browser: Browser;
  let pages: Page[] = [];
  let trouble: string[] = [];
  beforeAll(async () => {
    const executablePath = execFileSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).trim();
    browser = await chromium.launch({ executablePath, args: QUIET });
  });
  afterAll(() => browser?.close());
  afterEach(async () => {
    for (const page of pages) await page.close();
    const seen = trouble;
    [pages, trouble] = [[], []];
    expect(seen).toEqual([]);
  });
  return async (path: string, options: BrowserContextOptions = {}) => {
    const url = pathToFileURL(path).href;
    const page = await browser.newPage({ viewport: { width: 1300, height: 900 }, offline: true, ...options });
    pages.push(page);
    page.on('pageerror', (error) => trouble.push(String(error)));
    page.on('console', (message) => message.type() === 'error' && trouble.push(message.text()));
    page.on('request', (request) => request.url() !== url && trouble.push(request.url()));
    await page.goto(url);
    if (options.javaScriptEnabled !== false) await page.waitForSelector('#status', { state: 'hidden' });
    return page;
  };
}

export function textOf(page: Page, selector: string) {
  return expect.poll(async () => (await page.innerText(selector)).replace(/\s+/g, ' '), { timeout: 10_000 });
}

export async function clickPixel(page: Page, x: number, y: number) {
  const scale = await page.$eval('#picture', (canvas: HTMLCanvasElement) => canvas.clientWidth / canvas.width);
  await page.click('#sheet', { position: { x: Math.ceil(x * scale), y: Math.ceil(y * scale) } });
}

/** The picture's RGBA bytes. */
export async function canvasBytes(page: Page) {
  const { PNG } = await import('pngjs');
  const url = await page.$eval('#picture', (canvas: HTMLCanvasElement) => canvas.toDataURL());
  return PNG.sync.read(Buffer.from(url.split(',')[1], 'base64')).data;
}

/** What an outline encloses, in the picture's pixels. */
export function outlineBox(page: Page, name: string) {
  return page.$eval(`#${name}-outline`, (path: SVGPathElement) => {
    const { x, y, width, height } = path.getBBox();
    return [x, y, width, height];
  });
}
