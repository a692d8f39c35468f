// Why a request has no answer to use.

/** @import { Notice } from "../protocol.js" */

/** graincut's answer that something cannot be done. */
export class Refusal extends Error {
  /** @param {Pick<Notice, "code" | "message"> & Partial<Notice>} notice */
  constructor(notice) {
    super(notice.message);
    /** @type {Notice} */
    this.notice = { mend: null, places: [], part: null, piece: null, ...notice };
  }
}

/** No answer came. */
export class ServerGone extends Error {}
