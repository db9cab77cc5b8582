import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { Html, html } from './markup.js';

export interface Page {
  title: string;
  body: Html;
  /** The project's own CSS and JavaScript, never text from a user's file. They follow the base styles. */
  styles?: string;
  script?: string;
}

/** A file that the build puts beside this code. */
export function asset(name: string): string {
  return readFileSync(new URL(name, import.meta.url), 'utf8');
}

export function pngUrl(png: Buffer): string {
  return `data:image/png;base64,${png.toString('base64')}`;
}

/** Nothing may be fetched, and no script runs but our own. */
function policy(script: string | undefined): string {
  const scripts = script ? `'sha256-${createHash('sha256').update(script).digest('base64')}'` : "'none'";
  return `default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src ${scripts}; base-uri 'none'; form-action 'none'`;
}

/** One self-contained file, in the styles of report-base.css. Pictures must be `data:` URLs. */
export function htmlDocument({ title, body, styles = '', script }: Page): string {
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${new Html(policy(script))}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="lcdtrace">
<title>${title}</title>
<link rel="icon" href="data:,">
<style>${new Html(asset('report-base.css') + styles)}</style>
</head>
<body>
${body}
${script && html`<script>${new Html(script)}</script>`}
</body>
</html>
`.text;
}
