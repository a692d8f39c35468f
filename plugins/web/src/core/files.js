// Files into the page and out of it.

/** @import { Attachment } from "../protocol.js" */

/**
 * @param {File} file
 * @returns {Promise<Attachment>}
 */
export function attached(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve({ name: file.name, base64: String(reader.result).split("base64,")[1] ?? "" });
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });
}

/**
 * @param {string} accept
 * @param {(file: File) => unknown} take
 */
export function pickFile(accept, take) {
  const input = Object.assign(document.createElement("input"), { type: "file", accept });
  input.onchange = () => input.files?.[0] && take(input.files[0]);
  input.click();
}

/**
 * @param {string} name
 * @param {BlobPart} content
 */
export function saveFile(name, content) {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @param {Attachment} file */
export function saveAttachment({ name, base64 }) {
  const letters = atob(base64);
  saveFile(
    name,
    new Uint8Array(letters.length).map((_, index) => letters.charCodeAt(index)),
  );
}
