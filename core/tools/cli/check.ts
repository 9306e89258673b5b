import { type Diagnostic, formatDiagnostic, hasErrors, shortName } from '../../base/config/diagnostic.ts';
import { counted } from '../../base/text/plural.ts';
import type { ReportOptions } from '../../engine/commands/options.ts';
import { coloured, printJson } from '../../engine/commands/terminal-text.ts';
import { type Examination, examineBoard } from './examine.ts';

interface CheckOptions extends ReportOptions {
  readonly strict?: boolean;
}

const COLOURS = { error: 'red', warning: 'yellow' } as const;

const FLAWS_HOLD_UP_RELOADS =
  '"Until then" means from the next start. A board that is already running keeps its last good config until the new mistakes among these are mended.';

function summarise({ findings, isPartial }: Examination): string {
  if (findings.length === 0) return 'No problems found.';
  const counts = Object.keys(COLOURS).flatMap((kind) => {
    const count = findings.filter(({ severity }) => severity === kind).length;
    return count > 0 ? counted(count, kind) : [];
  });
  return [
    `Found ${counts.join(' and ')}.`,
    ...(isPartial ? ['Some checks need files that load, so run this again once they do.'] : []),
    ...(findings.some(({ flaw }) => flaw !== undefined) ? [FLAWS_HOLD_UP_RELOADS] : []),
  ].join(' ');
}

function printLine(finding: Diagnostic): void {
  const { severity } = finding;
  const line = formatDiagnostic(finding, process.cwd());
  console.log(line.replace(` ${severity}:`, (label) => coloured(COLOURS[severity], label)));
}

export function check({ board, strict = false, json = false }: CheckOptions): void {
  const result = examineBoard(board);
  const { findings } = result;
  if (json) {
    const entries = findings.map(({ file, line, severity, message }) => ({
      file: shortName(file, process.cwd()),
      line,
      severity,
      message,
    }));
    printJson(entries);
  } else {
    for (const finding of findings) printLine(finding);
    console.log(summarise(result));
  }
  if (strict ? findings.length > 0 : hasErrors(findings)) process.exitCode = 1;
}
