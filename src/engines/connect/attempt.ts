import { randomUUID } from 'node:crypto';
import { messageOf } from '../../base/errors.ts';
import { plural } from '../../base/phrases.ts';
import { oneLine } from '../../base/terminal-text.ts';
import { maskValues } from '../../params/secrets.ts';
import type { Layout } from '../../project/layout.ts';
import { isPlainQuery } from '../../sql/analysis/intent.ts';
import type { Observer, Outcome } from '../engine.ts';
import { type AttemptFiles, RESULT_DELAYED, writeOutcome } from '../process/files.ts';
import { type Ending, reportChecks } from '../spark/check-report.ts';
import type { Journal } from '../spark/journal.ts';
import { readSteps } from '../spark/steps.ts';
import { rowPrinter } from './print-rows.ts';
import { runProbes } from './probes.ts';
import { plans, relations } from './protocol.ts';
import { reachAgain, reachServer, sessionSettings } from './reach.ts';
import { readPosition, type SessionJob, savePosition } from './record.ts';
import { asJson } from './rows.ts';
import { runStep, UnknownOutcome } from './script.ts';
import type { Server } from './server.ts';
import { Session, type Signals } from './session.ts';
import { followShare, withoutStackFrames } from './warm/log.ts';
import { rowsWritten } from './warm/rows-written.ts';

interface Attempt extends SessionJob, Pick<Observer, 'beforeStatement'> {
  layout: Layout;
  key: string;
  files: AttemptFiles;
  journal: Journal;
  signals: Required<Signals>;
}

/** What an attempt has to give back, however it ends. */
interface Held {
  server?: Server;
  session?: Session;
}

/** Once detached, it changes nothing more, and its outcome means nothing. */
export async function runAttempt(attempt: Attempt): Promise<Outcome> {
  const { files, journal, signals } = attempt;
  const held: Held = {};
  const outcome = await runStatements(attempt, held).then(
    (ending): Outcome => ({ ...ending, endedAt: Date.now() }),
    (error) => outcomeOf(error, attempt),
  );
  // Finished work is stored while the session can still prove it. Anything else, only once it can run no more.
  const isFinished = outcome.result === 'success' || outcome.checks !== undefined;
  if (!isFinished) await held.session?.close();
  if (!signals.detach.aborted) {
    journal.say(lastWords(outcome));
    await writeOutcome(files, outcome, () => journal.say(RESULT_DELAYED));
  }
  if (isFinished) await held.session?.close();
  held.server?.leave(signals.detach.aborted);
  return outcome;
}

async function runStatements(attempt: Attempt, held: Held): Promise<Ending & Pick<Outcome, 'rows'>> {
  const { layout, key, work, secrets, files, journal, signals } = attempt;
  const steps = readSteps(work, secrets);
  if (steps.length === 0) {
    journal.say(`${work.file} has no statements`);
    return { result: 'success' };
  }
  const found = readPosition(files);
  const signal = found ? signals.detach : AbortSignal.any([signals.stop, signals.detach]);
  const user = { claimant: { attemptKey: key }, secrets, signal, onWait: (note: string) => journal.wait(note) };
  const server = await (found ? reachAgain(layout, work, user, found.serverKey) : reachServer(layout, work, user));
  if (!server) throw new UnknownOutcome('its Spark server ended while no scheduler was watching');
  held.server = server;
  const session = new Session(server, found?.sessionId ?? randomUUID(), signals);
  held.session = session;
  if (found?.readings) journal.say('Found again at its checks');
  else if (found) journal.say(`Found again at statement ${found.statement + 1}/${steps.length}`);
  else await session.configure(sessionSettings(work));

  const mask = (text: string) => maskValues(text, secrets);
  const script = { file: work.file, steps, session, journal, mask, application: server.application };
  const copyLog = followShare(server.logFile, session.operationPrefix, (text) =>
    journal.copy(mask(signals.stop.aborted ? withoutStackFrames(text) : text)),
  );
  for (const [index, { text, summary }] of [...steps.entries()].slice(found?.statement)) {
    const isSent = index === found?.statement;
    if (!isSent) {
      await attempt.beforeStatement?.(index);
      signals.detach.throwIfAborted();
      signals.stop.throwIfAborted();
      savePosition(files, { serverKey: server.key, sessionId: session.id, statement: index });
      journal.say(`[${index + 1}/${steps.length}] ${summary}`);
    }
    const isJson = isPlainQuery(text);
    const plan = isSent ? undefined : plans.rowsOf(isJson ? asJson(relations.sql(text)) : relations.sql(text));
    const print = rowPrinter(isJson, journal, secrets);
    const began = performance.now();
    await runStep(script, index, { plan, hear: print }).finally(copyLog);
    journal.copy(`Time taken: ${(Math.round(performance.now() - began) / 1000).toFixed(3)} seconds\n`);
  }
  const rows = await rowsWritten(server, session.id, steps);
  const readings = await runProbes(attempt, script, server.key, found);
  return { ...reportChecks(work, readings, journal, secrets), rows };
}

function outcomeOf(error: unknown, { signals, secrets }: Attempt): Outcome {
  if (signals.stop.aborted) return { result: 'cancelled', endedAt: Date.now() };
  const reason = oneLine(maskValues(messageOf(error), secrets), 600);
  return { result: error instanceof UnknownOutcome ? 'lost' : 'failed', reason, endedAt: Date.now() };
}

function lastWords({ result, reason, rows }: Outcome): string {
  if (result !== 'success') return reason ?? 'Stopped';
  return rows === undefined ? 'Done' : `Done: ${plural(rows, 'row')} written`;
}
