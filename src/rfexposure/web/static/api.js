// Requests to this page's own server.

const MOST_BYTES = 50_000_000;

export async function post(route, body, query = {}, signal = null) {
  if (body.size > MOST_BYTES) throw new Error("That is more than the limit of 50 MB at once. Give fewer files, or extract the pages that matter.");
  const given = (each) => each || each === 0;
  const pairs = Object.entries(query).flatMap(([key, value]) => [value].flat().filter(given).map((each) => [key, each]));
  let response;
  try {
    response = await fetch(`/api/${route}?${new URLSearchParams(pairs)}`, { method: "POST", body, signal });
  } catch (error) {
    if (signal?.aborted) throw error;
    throw new Error("rfexposure does not answer, or the file is too large. Your work is kept in this browser.");
  }
  if (response.ok) return response;
  const { errors } = await response.json();
  throw new Error(errors.slice(0, 20).map((error) => error.text).join("\n"));
}

export const postForJson = async (...request) => (await post(...request)).json();

export async function download(name, ...request) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(await (await post(...request)).blob());
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

// A copy, since a file that is changed or moved after it was chosen can no longer be read.
export async function copyOf(file, name = file.name) {
  try {
    return file.size > MOST_BYTES ? file : new File([await file.arrayBuffer()], name);
  } catch {
    throw new Error(`${name} cannot be read. If it is a folder, drop the files in it.`);
  }
}
