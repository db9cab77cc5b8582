import { isAtLeast, type Severity } from '../analysis/findings.js';
import type { Observer } from '../analysis/observer.js';
import type { Outcome, Run } from '../analysis/run.js';
import { protectInputs, writeOutputFile } from '../common/output-file.js';
import { render } from '../controller/views.js';
import { commandFilter, type LogFilter } from '../report/command-filter.js';
import { JsonLog } from '../report/json-log.js';
import { paletteFor } from '../report/palette.js';
import { TextLog } from '../report/text-log.js';
import { summaryText } from '../report/text-summary.js';
import type { CaptureOptions } from './capture-options.js';
import { runCapture } from './run-capture.js';

export interface DecodeFlags extends CaptureOptions, LogFilter {
  json?: boolean;
  png?: string;
  frames?: string;
  failOn?: Severity | 'never';
  all?: boolean;
}

/** Where the log goes. */
export interface LogSink {
  isTerminal: boolean;
  columns: number | undefined;
  /** Nobody reads it any more. */
  closed: boolean;
  write(text: string): void;
  flush(): void;
}

/** An observer that has something to add once the decode is over. */
type Report = Observer & { conclude?(outcome: Outcome): void | Promise<void> };

class NobodyListens extends Error {}

async function textReport(run: Run, flags: DecodeFlags, sink: LogSink): Promise<Report> {
  const palette = await paletteFor(sink.isTerminal);
  const filter = commandFilter(flags, run.setup.chip);
  const log = new TextLog(run, { write: sink.write, palette, filter, unfolded: flags.all ?? false });
  return Object.assign(log, {
    conclude: (outcome: Outcome) => sink.write(summaryText(outcome, palette, sink.columns)),
  });
}

async function lastFrameReport(file: string): Promise<Report> {
  const { encodePng } = await import('../report/png.js');
  return { conclude: ({ scene, view }) => writeOutputFile(file, encodePng(render(scene, view))) };
}

async function reportsFor(run: Run, path: string, flags: DecodeFlags, sink: LogSink): Promise<Report[]> {
  const frames = flags.frames
    ? new (await import('../report/frame-files.js')).FrameFiles(flags.frames, run.view, path)
    : undefined;
  const log = flags.json
    ? new JsonLog(run, sink.write, commandFilter(flags, run.setup.chip), frames?.pathOf)
    : await textReport(run, flags, sink);
  return [log, frames, flags.png ? await lastFrameReport(flags.png) : undefined].filter(
    (report) => report !== undefined,
  );
}

/** Streams the log and writes the files that the flags ask for. True if a finding reaches `failOn`. */
export async function decodeToReports(
  path: string,
  flags: DecodeFlags,
  sink: LogSink,
  progress: (share: number | undefined) => void,
): Promise<boolean> {
  const { failOn = 'never' } = flags;
  const outputs = [flags.png, flags.frames];
  protectInputs(outputs, [path]);
  const onlyLogs = failOn === 'never' && !outputs.some(Boolean);
  let reports: Report[] = [];
  const observe = async (run: Run): Promise<Observer[]> => {
    reports = await reportsFor(run, path, flags, sink);
    const drain = (): undefined => {
      sink.flush();
      if (sink.closed && onlyLogs) throw new NobodyListens();
      progress(run.capture.progress());
    };
    return [...reports, { drain }];
  };
  const conclude = async (outcome: Outcome): Promise<void> => {
    for (const report of reports) await report.conclude?.(outcome);
  };
  try {
    const { damage, findings } = await runCapture(path, flags, { observe, conclude });
    if (damage) throw damage;
    return failOn !== 'never' && findings.some(({ severity }) => isAtLeast(severity, failOn));
  } catch (error) {
    if (error instanceof NobodyListens) return false;
    throw error;
  }
}
