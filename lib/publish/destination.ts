/** A place that takes packages. It holds one connection for its whole life, and never reconnects. */
export interface Destination {
  /**
   * Makes missing folders and stores a file. The final name appears only when the file is
   * complete, and what a dropped upload leaves does not block the next.
   */
  upload(localPath: string, folder: string, name: string): Promise<void>;
  /** The names in a folder, without the folder. */
  list(folder: string): Promise<string[]>;
  remove(folder: string, name: string): Promise<void>;
  /** Runs a shell command in a folder, where the protocol allows it. */
  run?(command: string, folder: string): Promise<void>;
  close(): Promise<void>;
}
