import { Argument, Command, InvalidArgumentError } from 'commander';
import { ROLES, type Role } from '../../kafka/observer.js';
import { onSignals } from '../signals.js';

/** After a stop, a connection to a broker that no longer answers must not keep the process alive. */
const LINGER_MS = 1000;
const MOST_THREADS = 256;

const HELP = `
Roles:
  router      checks the input, and gives each lane's events one order
  worker      holds shards of the model; add replicas to share them out
  aggregator  combines the shards' answers, and writes the forecasts
  all         the three in one process

Examples:
  riparian run --config examples/bikes.yaml
  riparian run worker --config examples/bikes.yaml --threads 2`;

export function runCommand(): Command {
  return new Command('run')
    .description('forecast a Kafka topic, until stopped by SIGTERM or Ctrl-C')
    .addArgument(new Argument('[role]', 'what this process does').choices([...ROLES, 'all']).default('all'))
    .requiredOption('--config <file>', 'the settings, in YAML')
    .option('--threads <n>', "threads for a worker's shards", threadCount, 1)
    .addHelpText('after', HELP)
    .action(run);
}

async function run(role: Role | 'all', { config, threads }: { config: string; threads: number }): Promise<void> {
  const stopping = stopSignal();
  const { loadSettings } = await import('../../config/file.js');
  const settings = loadSettings(config);
  const { createLogger } = await import('../../kafka/client/logger.js');
  const { runRoles } = await import('../../kafka/run.js');
  const logger = createLogger({ pipeline: settings.name });
  const status = settings.http && (await (await import('../../status/server.js')).startStatus(settings));
  if (status) logger.info(`health, metrics and the live page are at ${status.url}`);
  try {
    const roles = role === 'all' ? ROLES : [role];
    await runRoles(settings, { roles, threads, logger, observer: status?.observer, stopping });
    logger.info('stopped');
  } finally {
    await status?.close();
    setTimeout(() => process.exit(), LINGER_MS).unref();
  }
}

/** The first signal asks for a clean stop. A second ends the process at once, which loses nothing either. */
function stopSignal(): AbortSignal {
  const controller = new AbortController();
  onSignals(() => (controller.signal.aborted ? process.exit(1) : controller.abort()));
  return controller.signal;
}

function threadCount(text: string): number {
  if (/^[1-9]\d*$/.test(text) && Number(text) <= MOST_THREADS) return Number(text);
  throw new InvalidArgumentError(`Expected a whole number from 1 to ${MOST_THREADS}.`);
}
