import { loadSetup } from '../board/setup.ts';
import { checkSetup } from '../check/check-setup.ts';
import { checkBrokenBoard, type Salvage } from '../check/salvage.ts';
import {
  ConfigError,
  type Diagnostic,
  formatDiagnostic,
  hasErrors,
  shortName,
  tidyDiagnostics,
} from '../config/diagnostic.ts';
import { counted } from '../text/plural.ts';
import type { ReportOptions } from './options.ts';
import { coloured, printJson } from './terminal-text.ts';

export interface CheckOptions extends ReportOptions {
  readonly strict?: boolean;
}

const COLOURS = { error: 'red', warning: 'yellow' } as const;

/** All that is wrong with a board, whether or not it loads. */
export function examineBoard(folder: string, env: NodeJS.ProcessEnv = process.env): Salvage {
  try {
    const { value, diagnostics } = loadSetup(folder, env);
    return { findings: tidyDiagnostics([...diagnostics, ...checkSetup(value)]), isPartial: false };
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    const { findings, isPartial } = checkBrokenBoard(folder, env);
    return { findings: tidyDiagnostics([...error.diagnostics, ...findings]), isPartial };
  }
}

function summarise({ findings, isPartial }: Salvage): string {
  if (findings.length === 0) return 'No problems found.';
  const counts = Object.keys(COLOURS).flatMap((kind) => {
    const count = findings.filter(({ severity }) => severity === kind).length;
    return count > 0 ? counted(count, kind) : [];
  });
  return `Found ${counts.join(' and ')}.${isPartial ? ' Some checks need files that load, so run this again once they do.' : ''}`;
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
