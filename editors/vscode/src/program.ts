// Finds the lexls program, and says how to start it.
import * as path from "node:path";

/** The machine that the extension runs on. */
export interface Host {
  isWindows: boolean;
  home: string;
  env: Record<string, string | undefined>;
  isProgram(file: string): boolean;
}

export interface Program {
  file: string;
  /** For `child_process.spawn`. */
  command: string;
  options: { cwd: string; shell?: boolean; env?: Host["env"] };
}

const ENVIRONMENTS = [".venv", "venv"];
const WINDOWS_SUFFIXES = [".exe", ".cmd", ".bat"];

/** `setting` is `lexls.path`. `folders` are those from which a program may be taken. */
export function findProgram(setting: string, folders: string[], host: Host): Program | undefined {
  const file = candidates(setting, folders, host)
    .flatMap((name) => (host.isWindows ? withSuffixes(name) : [name]))
    .find((name) => host.isProgram(name));
  if (!file) {
    return undefined;
  }
  const cwd = pathsOf(host).dirname(file); // where no file of a workspace can steer it
  if (!host.isWindows || /\.exe$/i.test(file)) {
    return { file, command: file, options: { cwd } };
  }
  // Only cmd.exe runs a script. It takes a variable's value as text, even one with `%` or `&`.
  const env = { ...host.env, LEXLS_PROGRAM: file };
  return { file, command: '"%LEXLS_PROGRAM%"', options: { cwd, shell: true, env } };
}

function candidates(setting: string, folders: string[], host: Host): string[] {
  const { basename, isAbsolute, join } = pathsOf(host);
  const onPath = (name: string) => searchPath(host).map((folder) => join(folder, name));
  if (!setting) {
    const scripts = host.isWindows ? "Scripts" : "bin";
    const inEnvironments = folders.flatMap((folder) =>
      ENVIRONMENTS.map((name) => join(folder, name, scripts, "lexls")),
    );
    return [...inEnvironments, ...onPath("lexls")];
  }
  const named = (host.isWindows ? unquoted(setting) : setting)
    .replace(/^~(?=[\\/])/, () => host.home)
    .replace(/^\$\{workspaceFolder\}/, ".");
  if (isAbsolute(named)) {
    return [join(named)];
  }
  return basename(named) === named ? onPath(named) : folders.map((folder) => join(folder, named));
}

function searchPath(host: Host): string[] {
  const value = host.env.PATH ?? "";
  const entries = host.isWindows
    ? (value.match(/(?:"[^"]*"|[^;])+/g) ?? []).map(unquoted)
    : value.split(":");
  return entries.filter(pathsOf(host).isAbsolute); // a relative one depends on the current folder
}

function withSuffixes(name: string): string[] {
  const hasOne = WINDOWS_SUFFIXES.some((suffix) => name.toLowerCase().endsWith(suffix));
  return hasOne ? [name] : WINDOWS_SUFFIXES.map((suffix) => name + suffix);
}

const pathsOf = (host: Host) => (host.isWindows ? path.win32 : path.posix);
const unquoted = (text: string) => text.replaceAll('"', "");
