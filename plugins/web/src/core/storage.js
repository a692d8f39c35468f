// Keeps each tab's job in the browser, so that a reload loses nothing.

/** @import { State } from "./store.js" */
/** @typedef {Pick<State, "job" | "past" | "future" | "step">} Kept */

const STORE = "tabs";
/** A closed tab's job is deleted after a week. */
const KEPT_MILLISECONDS = 7 * 24 * 3600 * 1000;

/** @type {Promise<IDBDatabase> | null} */
let database = null;

/**
 * @template Result
 * @param {IDBRequest<Result>} request
 * @returns {Promise<Result>}
 */
function finished(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

async function store() {
  if (!database) {
    const request = indexedDB.open("graincut", 1);
    request.onupgradeneeded = () => request.result.createObjectStore(STORE);
    database = finished(request);
  }
  return (await database).transaction(STORE, "readwrite").objectStore(STORE);
}

/** It starts with the time at which the tab was opened, so that old ones are a range of keys. */
function tabKey() {
  const key = sessionStorage.getItem(location.pathname) ?? `${Date.now()} ${Math.random()}`;
  sessionStorage.setItem(location.pathname, key);
  return key;
}

/** @param {Kept} kept */
export async function keep(kept) {
  const tabs = await store();
  const written = finished(tabs.put(kept, tabKey()));
  tabs.transaction.commit();
  await written;
}

/** @returns {Promise<Kept | undefined>} */
export async function recall() {
  const tabs = await store();
  const kept = finished(tabs.get(tabKey()));
  tabs.delete(IDBKeyRange.upperBound(String(Date.now() - KEPT_MILLISECONDS)));
  return kept;
}
