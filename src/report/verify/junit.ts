import { type Html, html as xml } from '../html/markup.js';
import { type Checked, checkLines, failedChecks, verifyResult } from './result.js';

/** What XML 1.0 forbids even as a reference, besides the controls that the markup replaces. */
const NOT_XML = /[\p{Cs}\ufffe\uffff]/gu;

function testCase({ result, seconds }: Checked): Html {
  const failed = failedChecks(result);
  const element = result.status === 'error' ? 'error' : 'failure';
  const failure =
    failed.length > 0 &&
    xml`      <${element} type="${failed[0].check}" message="${failed[0].message}">${failed.flatMap(checkLines).join('\n')}</${element}>\n`;
  // Jenkins and GitLab show the files that the output names in this way.
  const attachments = failed
    .flatMap(({ wrongFrames = [] }) => wrongFrames.flatMap(({ images = {} }) => Object.values(images)))
    .map((path) => `[[ATTACHMENT|${path}]]`);
  const output = [...result.checks.filter(({ passed }) => passed).flatMap(checkLines), ...attachments];
  return xml`    <testcase name="${result.capture}" classname="${result.source?.file ?? 'lcdtrace'}" time="${seconds.toFixed(3)}">
${failure}      <system-out>${output.join('\n')}</system-out>
    </testcase>
`;
}

/** A test case for each capture. */
export function junitXml(checked: readonly Checked[]): string {
  const { counts } = verifyResult(checked.map(({ result }) => result));
  const time = checked.reduce((sum, { seconds }) => sum + seconds, 0).toFixed(3);
  const totals = xml`name="lcdtrace" tests="${checked.length}" failures="${counts.failed}" errors="${counts.error}" time="${time}"`;
  return xml`<?xml version="1.0" encoding="UTF-8"?>
<testsuites ${totals}>
  <testsuite ${totals} skipped="0">
${checked.map(testCase)}  </testsuite>
</testsuites>
`.text.replace(NOT_XML, '\ufffd');
}
