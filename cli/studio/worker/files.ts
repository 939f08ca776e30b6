import type { FileAccess } from "../../../core/index.ts";
import { type Draft, type FolderCalls, NO_SERVER, type Refusal } from "../../../viewer/studio/protocol.ts";

/** The path of `name`, as written in the file `from`, with no `.` and with `..` only at its start. */
export function resolveName(name: string, from: string): string {
  const written = name.split(/[/\\]/);
  const parts: string[] = [];
  for (const part of written[0] === "" ? written : [...from.split("/").slice(0, -1), ...written]) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== "." && (part !== "" || parts.length === 0)) parts.push(part);
  }
  return parts.join("/");
}

/** The language reads without waiting, which a worker may do and a page may not. */
function fetched(server: string, name: string): string {
  const request = new XMLHttpRequest();
  request.open("POST", `${server}/read`, false);
  request.setRequestHeader("Content-Type", "application/json");
  try {
    request.send(JSON.stringify({ name }));
  } catch {
    throw new Error(NO_SERVER);
  }
  const answer = JSON.parse(request.responseText) as ReturnType<FolderCalls["read"]> | Refusal;
  if ("refusal" in answer) throw new Error(answer.refusal);
  return answer.base64;
}

/** Reads each file once. */
export function filesOf({ files }: Draft): FileAccess {
  const known = new Map(typeof files === "string" ? [] : Object.entries(files));
  return {
    resolve: resolveName,
    read(path: string): Uint8Array {
      if (typeof files === "string" && !known.has(path)) known.set(path, fetched(files, path));
      const base64 = known.get(path);
      if (base64 === undefined) throw new Error("this model was not packed with it; open the model from its folder");
      return Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
    },
  };
}
