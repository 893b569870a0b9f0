import { Command } from 'commander';
import { onSignals } from '../signals.js';
import type { TailFlags } from '../tail/action.js';

const HELP = `
Examples:
  riparian tail --config examples/bikes.yaml --from-beginning
  riparian tail --config examples/bikes.yaml --json | jq .mean
  riparian tail --config examples/bikes.yaml --dead-letters --from-beginning`;

export function tailCommand(): Command {
  return new Command('tail')
    .description('print forecasts as they are made, until Ctrl-C')
    .requiredOption('--config <file>', 'the settings, in YAML')
    .option('--from-beginning', 'start with all that the topic still holds')
    .option('--dead-letters', 'print the rejected records instead')
    .option('--json', 'print one JSON object a line')
    .addHelpText('after', HELP)
    .action(async (flags: TailFlags) => {
      // It holds nothing on the cluster, so it has nothing to put away.
      onSignals(() => process.exit(0));
      await (await import('../tail/action.js')).tail(flags);
    });
}
