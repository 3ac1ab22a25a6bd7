// What the page reads of the contract's messages. Proto3 JSON leaves out whatever is empty, and writes an int64 as text.

interface SpecimenPage {
  specimens?: Specimen[];
  nextPageToken?: string;
}

interface Specimen {
  id: string;
  labels?: Record<string, string>;
  material: { name?: string };
  settings: {
    reliability?: { survivalProbability?: number };
    initialDamage?: number;
  };
  createTime?: string;
  loadTime?: string;
  progress: { position: string };
  status: LifeStatus;
}

interface LifeStatus {
  cyclesApplied?: number;
  outcomes?: Outcome[];
  bestEstimate?: { cycles?: number; lowerCycles?: number; upperCycles?: number; unlimited?: boolean };
  warnings?: { message: string }[];
}

interface RuleDamage {
  rule: string;
  damage?: number;
}

interface Outcome extends RuleDamage {
  remainingCycles?: number;
  unlimited?: boolean;
  remainingSeconds?: number;
  failure?: { cycle: number; message: string };
}

interface HistoryPoint {
  cyclesApplied?: number;
  damages?: RuleDamage[];
}
