// What the server sends and takes. The other end is src/app/view, src/app/session.rs and src/app/change.rs.

type Named = { name: string; value: string | null };
type Offered = { name: string; control: string; help: string; example: string | null };
type About = { settings: Offered[]; most_bytes: number };

// Rules with the keys that they have in a problem file.
type Amount = number | string | (number | string)[];
type LimitKeys = {
  sum?: string;
  per?: string;
  where?: Record<string, string[]>;
  projects?: string[];
  min?: Amount;
  max?: Amount;
  alpha?: number;
};
type InteractionKeys = { projects: string[]; funded?: number[]; add?: Record<string, Amount>; forbid?: boolean };

type State = {
  file: { name: string; is_on_disk: boolean; is_problem_file: boolean } | null;
  settings: Named[];
  trouble: Trouble | null;
  total_cost: string | null;
  controls: Controls | null;
  search: Headway | null;
  answer: Answer | null;
  versions: Version[];
  can_undo: boolean;
};

type Trouble = { message: string; place: string | null; remedy: string | null; question: Question | null };
type Question = {
  prompt: string;
  takes_several: boolean;
  choices: { label: string; is_guess: boolean }[];
  suggestion: string | null;
};

type Controls = {
  budget: [string, string];
  ample_budget: number;
  chance: number | null;
  weights: Weight[];
  projects: Project[];
};
type Weight = { objective: string; share: number };
type Mark = "must" | "must_not";
type Project = {
  id: string;
  title: string;
  rows: string[];
  is_option: boolean;
  cost: string;
  mark: Mark | null;
  is_fixed: boolean;
};

type Headway = { activity: string; done: number; seconds: number };
type Answer = {
  status: "recommended" | "infeasible" | "not_found";
  is_stopped: boolean;
  fund: string[];
  shares: number[];
  funded_before: string[] | null;
  summary: Block[];
  charts: Block[];
  resolving_budget: string | null;
  command: string;
};
type Reason = { blocks: Block[]; is_examined: boolean };
type Version = { name: string; file: string; budget: string; funded: number; cost: string };

type TableView = {
  quantities: Quantity[];
  rows: RowView[];
  all_rows: number;
  bad_rows: number;
  notes: string[];
  warnings: string[];
};
type Quantity = {
  name: string;
  title: string;
  columns: string[];
  purpose: string;
  reason: string | null;
  is_numeric: boolean;
};
type RowView = { number: number; cells: { text: string; fault?: string }[]; faults: string[] };

type Block =
  | { kind: "heading"; text: string }
  | { kind: "paragraph"; text: string; style?: string }
  | { kind: "list"; items: { lead: string; text: string }[]; style?: string }
  | TableBlock
  | { kind: "figure"; caption: string; panels: { svg: string }[] }
  | { kind: "fold"; summary: string; blocks: Block[] };
type TableBlock = {
  kind: "table";
  caption: string;
  columns: { title: string; is_number: boolean }[];
  rows: string[][];
  omitted: number;
  style?: string;
};

type Edit =
  | ({ kind: "set" | "remove" } & Named)
  | { kind: "keys"; keys: Record<string, unknown> }
  | { kind: "mark"; id: string; mark: Mark | null }
  | { kind: "role"; column: string; purpose: string }
  | { kind: "answer"; taken: number[] };
type Action =
  | { action: "edit"; edit: Edit; gesture?: number }
  | { action: "undo" | "open_example" | "read_again" | "stop" }
  | { action: "keep" | "restore" | "forget"; name: string };
