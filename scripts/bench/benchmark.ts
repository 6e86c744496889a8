/** What a benchmark is given. */
export interface Workshop {
  /** An empty folder for inputs and outputs, removed afterwards. Commands run in it. */
  dir: string;
  /** The path of one of our built commands. */
  bin(name: string): string;
  /** Runs a program that prepares an input, and gives its output. A failure throws. */
  run(...command: string[]): Promise<string>;
  /** Times the named commands in turns, and gives each one's figures. A failure throws. */
  measure<Name extends string>(
    commands: Record<Name, string[]>,
    options?: MeasureOptions,
  ): Promise<Record<Name, Measurement>>;
}

export interface MeasureOptions {
  /** How often each command runs. */
  rounds?: number;
  /** Runs, untimed, before every run of every command: to empty an output folder, say. */
  before?: () => void | Promise<void>;
}

export interface Measurement {
  /** The median wall time. */
  seconds: number;
  /** The most resident memory that any one process held in any round. */
  peakMB: number;
}

/** A ratio or a size, with its target if it has one. */
export interface Figure {
  label: string;
  value: number;
  /** A ratio has none. */
  unit?: string;
  atMost?: number;
  atLeast?: number;
}

export interface Benchmark {
  /** Our commands that it runs, which are built for it. */
  commands: string[];
  /** Other programs that it runs. It is skipped where one is missing. */
  needs: string[];
  run(workshop: Workshop): Promise<Figure[]>;
}
