//! Bounds from witnesses: points of the material that few pieces cannot hold.
//!
//! A *region* is a set of witnesses that lie in one placement of the stock and are joined inside it. The witnesses of
//! any piece lie in one region, so if `k` regions cannot cover all witnesses, every plan has more than `k` pieces.
//!
//! | File | Its job |
//! | --- | --- |
//! | `fences` | Polylines outside the material, which stand for its boundary |
//! | `whiskers` | What a piece must hold around a witness where seams need room |
//! | `visibility` | Which witnesses and fence corners see each other |
//! | `regions` | Every region that lies in no other |
//! | `set_cover` | A cover by `k` regions, or the proof that there is none |
//! | `uncovered` | Material that a cover misses, where the next witnesses go |
//! | `saw` | The same two jobs under the guillotine rule |
//! | `search` | The loop over the last four |

mod bit_set;
mod certificate;
mod fences;
mod placement;
mod regions;
mod saw;
mod search;
mod set_cover;
mod uncovered;
mod visibility;
mod whiskers;

pub use search::raise;
