import { Command } from 'commander';

const KEYS_SHOWN = 3;

const HELP = `
Examples:
  riparian inspect --config examples/bikes.yaml
  riparian inspect --config stations.yaml --key north --json`;

interface Flags {
  readonly config: string;
  readonly key?: string;
  readonly json?: boolean;
}

export function inspectCommand(): Command {
  return new Command('inspect')
    .description("show a live pipeline's lag, owners and checkpoints, and what its trees have learned")
    .requiredOption('--config <file>', 'the settings, in YAML')
    .option('--key <value>', `show this key's model; by default each lane's ${KEYS_SHOWN} most recently used`)
    .option('--json', 'print JSON')
    .addHelpText('after', HELP)
    .action(inspect);
}

async function inspect({ config, key, json }: Flags): Promise<void> {
  const { loadSettings } = await import('../../config/file.js');
  const { createLogger } = await import('../../kafka/client/logger.js');
  const { viewPipeline } = await import('../../kafka/inspect/pipeline.js');
  const { describePipeline } = await import('../inspect/text.js');
  const { print } = await import('../terminal.js');
  const view = await viewPipeline(loadSettings(config), createLogger(), { key, maxKeys: KEYS_SHOWN });
  await print(json ? `${JSON.stringify(view)}\n` : describePipeline(view));
}
