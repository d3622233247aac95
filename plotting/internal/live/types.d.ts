// The data that live.go writes for chart.js.
declare namespace Ergodic {
  type Library = typeof import("echarts");
  type Instance = import("echarts").ECharts;
  /** Options from go-echarts, which a user's edit may have given any shape. */
  type Options = Record<string, any>;
  type Tick = [value: number, label: string];

  interface Chart {
    library: { version: string; url: string; integrity: string };
    font: string;
    width: number;
    height: number;
    controls?: Control[];
    /** Each is still packed. */
    figures: unknown[];
  }
  interface Control {
    label: string;
    values: string[];
    start: number;
    menu?: boolean;
  }

  interface Figure {
    heading: Heading;
    warnings?: string[];
    notes?: string[];
    columns: number;
    panels: Panel[];
  }
  interface Heading {
    title?: string;
    subtitle?: string;
    legend?: Key[];
    scale?: { label: string; ends: [string, string]; stops: string[] };
  }
  interface Key {
    name: string;
    colour: string;
    opacity: number;
    line?: boolean;
    dash?: number[];
    symbol?: string;
  }
  interface Panel {
    heading: Heading;
    option: Options;
    ticks: [Tick[] | null, Tick[] | null];
    marks: Record<string, Mark | undefined>;
    mirror?: boolean;
    aspect?: number;
    colours?: [number, number];
  }
  interface Mark {
    dash?: number[];
    labels?: string[];
    align?: [number, number];
    guide?: boolean;
    group?: string;
  }
  /** What ECharts tells a tooltip about a point. */
  interface Point {
    seriesIndex: number;
    dataIndex: number;
    color: string;
    value: number | (number | null)[];
  }
  interface Globals {
    /** The address of a copy of ECharts, set by the page. */
    ergodicECharts?: string;
    ergodicLoading?: Promise<Library | undefined>;
    echarts?: Library;
    define?: { amd?: unknown };
  }
}
