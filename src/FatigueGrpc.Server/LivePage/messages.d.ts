// What the page reads of the server's messages. Proto3 JSON leaves out whatever is empty, and writes an int64 as text.

/** One server-sent event. A changed row has only those of its parts that changed. */
interface OverviewEvent {
  error?: string;
  nowMs: number;
  isCut: boolean;
  removed: string[];
  changed: (Partial<Row> & { id: string })[];
}

interface Row {
  id: string;
  lifeUsed: number;
  /** 0 before the first load. */
  loadMs: number;
  details: Details;
  status: LifeStatus;
}

interface Details {
  group?: string;
  labels?: Record<string, string>;
  alarmSettings?: { lifeUsedLevels?: number[]; quietSeconds?: number };
  alarms?: Alarm[];
  outcome?: { kind: string; cycles: number; note?: string };
}

interface Alarm {
  number: number;
  raiseTime: string;
  acknowledgeTime?: string;
  message: string;
}

interface Specimen extends Details {
  id: string;
  material: { name?: string; loadUnit?: string };
  settings: { reliability?: { survivalProbability?: number } };
  createTime: string;
  loadTime?: string;
  progress: { position: string };
  status: LifeStatus;
}

interface LifeStatus {
  cyclesApplied?: number;
  summary?: Summary;
  survivorEstimate?: { remainingCycles?: number; lowerCycles?: number; upperCycles?: number; secondsPerCycle?: number };
  outcomes?: Outcome[];
  warnings?: { message: string }[];
}

interface Summary {
  lifeUsed?: number;
  remainingCycles?: number;
  remainingSeconds?: number;
  unlimited?: boolean;
  failed?: boolean;
  lower?: Span;
  upper?: Span;
  total?: Span;
  rule?: string;
}

interface Span {
  cycles?: number;
  seconds?: number;
}

interface Outcome {
  rule: string;
  damage?: number;
  lifeUsed?: number;
  remainingCycles?: number;
  unlimited?: boolean;
  failure?: { cycle: number; message: string };
}

interface HistoryPoint {
  time: string;
  lifeUsed?: number;
}

interface Matrix {
  binWidthMpa?: number;
  cells?: { rangeFromMpa: number; meanFromMpa: number; count?: number }[];
}
