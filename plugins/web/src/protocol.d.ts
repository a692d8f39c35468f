// The requests and replies of src/cli/ui/interface. Lengths are millimetres with y up, and a path is SVG path data.

export type Point = [number, number];
/** The least x and y, and the greatest. */
export type Frame = [number, number, number, number];
/** Each key of a profile, with the text that would follow its flag. */
export type Settings = Record<string, string>;

export interface Attachment {
  name: string;
  base64: string;
}
export interface Job {
  drawing: Attachment;
  stock: Attachment | null;
  settings: Settings;
  plan: KeptPlan | null;
}
export interface KeptPlan {
  text: string;
  settings: Settings;
  steps: Step[];
  stopped: boolean;
}

export type Step =
  | { op: "move"; part: number; seam: Point; to: Point; alone: boolean }
  | { op: "add"; part: number | null; points: Point[] }
  | { op: "remove" | "pin" | "unpin"; part: number; seam: Point }
  | { op: "solve" };

export interface Setting {
  key: string;
  group: string;
  help: string;
  default: string | null;
  is_switch: boolean;
  is_length: boolean;
  choices: { value: string; help: string }[];
  is_for_export: boolean;
}

export interface Notice {
  code: string;
  message: string;
  mend: string | null;
  places: Point[];
  part: number | null;
  piece: string | null;
}

export interface Layer {
  name: string;
  colour: string | null;
  selector: string;
  curves: number;
  roles: string[];
}
export interface Outline {
  path: string;
  layer: number | null;
  selector: string | null;
  role: string | null;
}

export interface DrawingView {
  frame: Frame | null;
  size: string | null;
  units: string | null;
  parts: { path: string; size: string }[];
  layers: Layer[];
  outlines: Outline[];
  defects: { label: string; place: Point }[];
  warnings: Notice[];
  refusal: Notice | null;
}

export interface Piece {
  id: string;
  path: string;
  grain: number;
  label: Point;
  size: string;
  breadth: number;
  content: { path: string; colour: string | null }[];
}

export interface Part {
  index: number;
  frame: Frame | null;
  pieces: Piece[];
  cuts: [Point, Point][];
  corners: Point[];
  pinned: string;
  guides: string;
  keep_out: string;
  marks: string;
}

export interface Sheet {
  caption: string;
  length: number;
  width: number;
  path: string;
  placements: { piece: number; rotation: number; offset: Point; label: Point }[];
}

export interface Layout {
  pieces: Piece[];
  sheets: Sheet[];
  stock: { amount: string; verdict: string; yield_share: number } | null;
  remarks: string[];
  has_joints: boolean;
}

export interface PlanView {
  parts: Part[];
  piece_count: number;
  lower_bound: number;
  seam_length: string;
  units: string;
  faults: Notice[];
  warnings: Notice[];
  layout: Layout | null;
}

export interface Stop {
  position: number;
  kind: "corner" | "seam" | "guide" | "limit";
  place: Point | null;
}

export interface Handle {
  part: number;
  cut: number;
  seam: Point;
  normal: Point;
  position: number;
  extent: number;
  is_pinned: boolean;
  stops: Stop[];
}

export interface Choice {
  plan: KeptPlan;
  view: PlanView;
  is_square: boolean;
}
export interface Sample {
  title: string;
  about: string;
  job: Job;
}
export interface Commands {
  lines: string[];
  profile: string;
  needs_plan: boolean;
}
export type Output = "dxf" | "svg" | "gcode" | "hpgl" | "pdf" | "html" | "template" | "csv" | "offcuts" | "plan";

export interface Start {
  version: string;
  catalogue: Setting[];
  samples: Sample[];
  input: Attachment | null;
  most_bytes: number;
}

interface Planned {
  plan: KeptPlan;
  view: PlanView;
}

/** Each type of request, with its fields and those of its answer. */
export interface Calls {
  start: [object, Start];
  open: [{ file: Attachment }, { job: Job | null }];
  profile: [{ file: Attachment }, { settings: Settings; left_out: string[] }];
  read: [{ job: Job }, { view: DrawingView }];
  plan: [{ job: Job }, Planned];
  show: [{ job: Job }, Planned];
  solve: [{ job: Job }, Planned];
  compare: [{ job: Job }, { choices: Choice[] }];
  grab: [{ plan: string; part: number; near: Point }, { handle: Handle }];
  limits: [{ plan: string; part: number; near: Point; alone: boolean }, { stops: Stop[] }];
  try: [{ plan: string; part: number; step: Step }, { part: Part; faults: Notice[] }];
  edit: [{ plan: string; step: Step }, { text: string; view: PlanView }];
  length: [{ text: string }, { millimetres: number }];
  commands: [{ job: Job }, { commands: Commands }];
  download: [{ job: Job; output: Output }, { download: { file: Attachment; warnings: Notice[] } }];
  stop: [object, object];
}

/** What a search tells before its answer. */
export type News =
  { type: "progress"; done: number } | { type: "better"; part: Part } | { type: "draft"; view: PlanView };
