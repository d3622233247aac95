// @ts-check
// Replaces a chart's static picture with ECharts, once that has drawn it.
// The user's text reaches the page only as text nodes, and never as a template.
// live.go strips whole-line comments, so code must not share a line with one.
(() => {
  "use strict";
  const page = /** @type {Ergodic.Globals} */ (/** @type {unknown} */ (window));

  /**
   * @template {keyof HTMLElementTagNameMap} T
   * @param {T} tag
   * @param {string} css
   * @param {(Node | string)[]} children
   */
  function make(tag, css, ...children) {
    const element = document.createElement(tag);
    element.style.cssText = css;
    element.append(...children);
    return element;
  }

  /**
   * @param {string} url
   * @param {string} [integrity]
   * @returns {Promise<unknown>}
   */
  function runScript(url, integrity) {
    const script = make("script", "");
    script.src = url;
    if (integrity) Object.assign(script, { integrity, crossOrigin: "anonymous" });
    // RequireJS would capture ECharts. It is hidden from this one script only.
    const { define } = page;
    const amd = define?.amd;
    /** @param {PropertyDescriptor} how */
    const setAMD = (how) => define && amd && Object.defineProperty(define, "amd", how);
    setAMD({ get: () => (document.currentScript === script ? undefined : amd) });
    return new Promise((done) => {
      script.onload = script.onerror = done;
      document.head.append(script);
    }).then(() => setAMD({ value: amd, writable: true }));
  }

  /** @param {Ergodic.Chart["library"]} pinned */
  async function load(pinned) {
    const theirs = page.echarts;
    if (theirs?.version === pinned.version) return theirs;
    const config = JSON.parse(document.getElementById("jupyter-config-data")?.textContent || "{}");
    for (const url of [page.ergodicECharts, config.ergodicECharts, pinned.url]) {
      if (typeof url !== "string") continue;
      await runScript(url, url === pinned.url ? pinned.integrity : undefined);
      const ours = page.echarts;
      if (ours === theirs) continue;
      page.echarts = theirs ?? ours;
      return ours;
    }
    // A later chart tries again.
    page.ergodicLoading = undefined;
  }

  /**
   * Undoes pack.go.
   * @param {any} value
   * @param {unknown[]} parts
   * @returns {any}
   */
  function unpack(value, parts) {
    if (Array.isArray(value)) return value.map((item) => unpack(item, parts));
    if (!value || typeof value !== "object") return value;
    if ("@" in value) return unpack(parts[value["@"]], parts);
    if ("@t" in value) {
      /** @type {unknown[][]} */
      const columns = unpack(value["@t"], parts);
      return columns[0].map((_, i) => columns.map((column) => column[i]));
    }
    return Object.fromEntries(Object.entries(value).map(([k, v]) => [k, unpack(v, parts)]));
  }

  /** @param {unknown} v */
  const number = (v) => String(v).replace(/^-/, "−");

  /**
   * @param {Ergodic.Panel} panel
   * @param {Ergodic.Options} option
   * @param {Ergodic.Point[]} points
   */
  function tooltip(panel, option, points) {
    const axes = [option.xAxis[0], option.yAxis[0]];
    const along = option.tooltip.axisPointer?.axis === "y" ? 1 : 0;
    const box = make("div", "white-space:normal;max-width:320px;width:max-content");
    box.className = "ergodic-tooltip";
    /** @type {(name: string | undefined, value: string, colour?: string) => void} */
    const row = (name, value, colour) => box.append(make("div", "",
      make("span", `color:${colour}`, colour ? "● " : ""), name ? name + ": " : "", make("b", "", value)));
    const most = 16;
    for (const point of points.slice(0, most)) {
      const series = option.series[point.seriesIndex];
      const label = panel.marks[series.id]?.labels?.[point.dataIndex];
      const value = Array.isArray(point.value) ? point.value : [point.dataIndex, point.value];
      if (value.includes(null)) continue;
      /** @param {number} i */
      const at = (i) => axes[i].data?.[value[i] ?? 0] ?? number(panel.mirror ? Math.abs(Number(value[i])) : value[i]);
      if (option.tooltip.trigger === "axis") {
        if (!box.firstChild) row(axes[along].name, label ?? at(along));
        row(series.name, at(1 - along), point.color);
        continue;
      }
      if (label) row("", label);
      axes.forEach((axis, i) => axis.show !== false && row(axis.name || ["Column", "Row"][i], at(i)));
      if (value.length > 2) row(series.name, number(value[2]));
    }
    if (points.length > most) row("", `and ${points.length - most} more`);
    return box.firstChild ? box : "";
  }

  const ruler = document.createElement("canvas").getContext("2d");

  /**
   * @param {string[]} labels
   * @param {number} size of the font
   */
  function widest(labels, size) {
    if (!ruler) return 0;
    ruler.font = size + "px Arial,sans-serif";
    return Math.max(...labels.flatMap((label) => label.split("\n")).map((line) => ruler.measureText(line).width));
  }

  /**
   * Keeps every nth tick, where the page is narrower than the picture.
   * @param {Ergodic.Tick[]} ticks
   * @param {number} room
   * @param {unknown} slanted
   */
  function thinned(ticks, room, slanted) {
    const each = slanted ? 18 : widest(ticks.map((tick) => tick[1]), 12) + 4;
    const n = Math.ceil((each * ticks.length) / Math.max(room, 1));
    return ticks.filter((_, i) => i % n === 0);
  }

  /**
   * Adds to a panel's options what JSON or go-echarts cannot express.
   * @param {Ergodic.Panel} panel
   * @param {Set<string>} hidden
   * @param {HTMLElement} box
   * @param {string} fontFamily
   */
  function complete(panel, hidden, box, fontFamily) {
    const option = structuredClone(panel.option);
    const grid = option.grid[0];
    const room = box.clientWidth - grid.left - grid.right;
    option.textStyle = { fontFamily };
    [option.xAxis[0], option.yAxis[0]].forEach((axis, i) => {
      const ticks = new Map(i ? panel.ticks[i] : thinned(panel.ticks[i] ?? [], room, axis.axisLabel?.rotate));
      const customValues = ticks.size ? [...ticks.keys()] : undefined;
      /** @type {(v: number | string, index: number) => string} */
      let formatter = number;
      if (axis.data) {
        formatter = (v, index) => ticks.get(index) ?? String(v);
        /** @param {number} index */
        const interval = (index) => !ticks.size || ticks.has(index);
        axis.axisLabel = { formatter, interval, ...axis.axisLabel, showMinLabel: true, hideOverlap: !ticks.size };
        axis.axisTick = { alignWithLabel: true, ...axis.axisTick };
      } else {
        if (ticks.size) formatter = (v) => ticks.get(Number(v)) ?? "";
        axis.axisLabel = { formatter, customValues, ...axis.axisLabel };
        axis.axisTick = { show: true, customValues, ...axis.axisTick };
        if (customValues) axis.axisLabel.showMinLabel = axis.axisLabel.showMaxLabel = true;
      }
      if (axis.type === "log") axis.startValue = axis.min;
      axis.axisLabel = { lineHeight: 14, ...axis.axisLabel }; // ECharts' own guess needs a Chinese font
      axis.nameTextStyle = { color: "currentColor", fontSize: 13, lineHeight: 16 };
    });
    for (const series of option.series) {
      const mark = panel.marks[series.id] ?? {};
      series.progressive = 0;
      series.emphasis ??= { disabled: true };
      if (hidden.has(mark.group ?? series.name)) series.data = [];
      if (mark.guide) Object.assign(series, { silent: true, tooltip: { show: false } });
      if (mark.dash && series.lineStyle?.type === "dashed") series.lineStyle.type = mark.dash;
      if (series.type === "line") Object.assign(series, { z: 2, showAllSymbol: true });
      if (series.label?.formatter !== "{b}") continue;
      const [x, y] = mark.align ?? [0, 0];
      const gap = (series.symbolSize ?? 0) / 2 + 3;
      Object.assign(series.label, {
        formatter: (/** @type {{name: string}} */ point) => point.name,
        align: ["right", "center", "left"][x + 1],
        offset: [x * gap, -y * (gap + 5)],
        opacity: 1,
      });
      if (series.type === "heatmap") {
        const text = series.data.map((/** @type {{name: string}} */ cell) => cell.name);
        series.label.show &&= widest(text, 11) * option.xAxis[0].data.length < room;
      }
    }
    if (panel.colours) [option.visualMap[0].min, option.visualMap[0].max] = panel.colours;
    if (panel.aspect) {
      grid.height = Math.min(box.clientHeight - grid.top - grid.bottom, room / panel.aspect);
      grid.width = grid.height * panel.aspect;
    }
    option.tooltip = {
      formatter: (/** @type {Ergodic.Point | Ergodic.Point[]} */ points) => tooltip(panel, option, [points].flat()),
      confine: true,
      borderColor: "#808080",
      textStyle: { color: "#222", fontSize: 12 },
      ...option.tooltip,
    };
    return option;
  }

  /** @param {Ergodic.Key} key */
  function swatch(key) {
    /** @type {(tag: string, attributes: object) => SVGElement} */
    const shape = (tag, attributes) => {
      const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
      for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
      return element;
    };
    const [left, width] = key.line ? [-7, 26] : [0, 12];
    const svg = shape("svg", { viewBox: `${left} 0 ${width} 12`, width, height: 12, opacity: key.opacity, fill: key.colour, style: "flex:none" });
    if (key.line) svg.append(shape("path", { d: "M-7 6h26", stroke: key.colour, "stroke-width": 2, "stroke-dasharray": key.dash ?? "none" }));
    if (key.symbol) svg.append(key.symbol === "circle" ? shape("circle", { cx: 6, cy: 6, r: 4 }) : shape("path", { d: key.symbol }));
    return svg;
  }

  /**
   * @param {Ergodic.Heading} heading
   * @param {number} size of the title
   * @param {Set<string>} hidden the series that the reader has switched off
   * @param {() => void} redraw
   */
  function headingOf({ title, subtitle, legend, scale }, size, hidden, redraw) {
    const buttons = (legend ?? []).map((key) => {
      const button = make("button", "display:flex;gap:5px;align-items:center;border:0;padding:0;background:none;color:inherit;font:inherit;text-align:left;cursor:pointer", swatch(key), key.name);
      const mark = () => {
        button.ariaPressed = String(!hidden.has(key.name));
        button.style.opacity = hidden.has(key.name) ? ".4" : "1";
      };
      button.onclick = () => {
        if (!hidden.delete(key.name)) hidden.add(key.name);
        mark();
        redraw();
      };
      mark();
      return button;
    });
    const keys = make("div", "display:flex;flex-wrap:wrap;gap:2px 14px;margin:4px 0", ...buttons);
    if (scale) {
      const bar = make("span", `display:inline-block;width:132px;height:11px;margin:0 5px;background:linear-gradient(90deg,${scale.stops})`);
      keys.append(scale.label, make("span", "", scale.ends[0], bar, scale.ends[1]));
    }
    return [
      make("div", `font-size:${size}px;font-weight:bold`, title ?? ""),
      make("div", `font-size:${Math.min(size - 1, 13)}px;opacity:.75`, subtitle ?? ""),
      keys,
    ];
  }

  /**
   * @param {Ergodic.Control} control
   * @param {number} room for the label, in letters
   * @param {(choice: number) => void} choose
   */
  function controlOf({ label, values, start, menu }, room, choose) {
    const input = menu
      ? make("select", "min-width:0;font:inherit", ...values.map((name, i) => new Option(name, String(i))))
      : Object.assign(make("input", "flex:1;min-width:80px;accent-color:#0072b2"), { type: "range", min: 0, max: values.length - 1 });
    Object.assign(input, { value: start, ariaLabel: label });
    const value = make("b", menu ? "display:none" : `min-width:${Math.max(4, ...values.map((v) => v.length)) + 1}ch`);
    const describe = () => (input.ariaValueText = value.textContent = values[Number(input.value)]);
    input.oninput = () => {
      describe();
      choose(Number(input.value));
    };
    // JupyterLab would take the arrow keys to move between cells.
    input.dataset.lmSuppressShortcuts = "true";
    input.onkeydown = (event) => event.stopPropagation();
    describe();
    return make("label", "display:flex;gap:8px;align-items:center;margin:6px 0;font-size:13px", make("span", `min-width:${room}ch`, label), input, value);
  }

  /**
   * @param {HTMLElement} root
   * @param {Ergodic.Chart} chart
   * @param {unknown[]} parts
   * @param {Ergodic.Library} echarts
   */
  function mount(root, chart, parts, echarts) {
    const picture = /** @type {HTMLImageElement} */ (root.querySelector("img"));
    const controls = chart.controls ?? [];
    const setting = controls.map((control) => control.start);
    /** @type {() => Ergodic.Figure} */
    const chosen = () => unpack(chart.figures[setting.reduce((frame, choice, k) => frame * controls[k].values.length + choice, 0)], parts);
    let figure = chosen();
    /** @type {Set<string>} */
    const hidden = new Set();
    const head = make("div", "");
    const warnings = make("div", "font-weight:bold;color:#d55e00");
    const notes = make("div", "opacity:.75");
    const foot = make("div", "font-size:11px;white-space:pre-line", warnings, notes);
    const least = `max(min(${figure.columns > 1 ? Math.min(200, chart.width / figure.columns - 30) : 0}px,100%),100%/${figure.columns} - 14px)`;
    const grid = make("div", `display:grid;gap:14px;grid-template-columns:repeat(auto-fill,minmax(${least},1fr))`);
    const cells = figure.panels.map(() => {
      const top = make("div", "flex:1");
      const box = make("div", `height:${chart.height}px;overflow:hidden`);
      Object.assign(box, { role: "img", ariaLabel: picture.alt });
      grid.append(make("div", "display:flex;flex-direction:column;min-width:0", top, box));
      return { top, box };
    });
    const live = make("div", `box-sizing:border-box;width:100%;max-width:${chart.width}px;padding:10px;font:12px/1.3 ${chart.font};text-align:left;white-space:normal;overflow-wrap:anywhere`, head, grid, foot);
    live.className = "ergodic-live";
    // JupyterLab gives its theme's colour to HTML, but not to the output of a script.
    live.style.color = "var(--jp-content-font-color1)";

    const draw = () => {
      try {
        cells.forEach(({ box }, i) => {
          const instance = echarts.getInstanceByDom(box) ?? echarts.init(box, null, { renderer: "svg" });
          instance.resize();
          instance.setOption(complete(figure.panels[i], hidden, box, chart.font), true);
        });
        picture.style.display = "none";
        root.dataset.state = "live";
      } catch (error) {
        live.remove();
        picture.style.display = "";
        root.dataset.state = "static";
        console.warn("ergodic: ECharts could not draw this chart", error);
      }
    };
    const label = () => {
      head.replaceChildren(...headingOf(figure.heading, 16, hidden, draw));
      cells.forEach(({ top }, i) => top.replaceChildren(...headingOf(figure.panels[i].heading, 13, hidden, draw)));
      warnings.textContent = (figure.warnings ?? []).join("\n");
      notes.textContent = (figure.notes ?? []).join("\n");
    };
    const room = controls.length > 1 ? Math.min(20, Math.max(...controls.map((control) => control.label.length))) : 0;
    foot.before(...controls.map((control, k) => controlOf(control, room, (choice) => {
      setting[k] = choice;
      figure = chosen();
      label();
      draw();
    })));
    label();
    root.append(live);
    // A notebook may hold the chart off screen, with no width, until later.
    let width = 0;
    const resize = () => {
      if (live.clientWidth && live.clientWidth !== width) draw();
      width = live.clientWidth;
    };
    resize();
    new ResizeObserver(() => requestAnimationFrame(resize)).observe(live);
  }

  /** @param {HTMLElement} root */
  async function start(root) {
    const json = root.querySelector('script[type="application/json"]')?.textContent;
    if (!json || root.dataset.state) return;
    const parts = JSON.parse(json);
    const { figures, ...rest } = parts.at(-1);
    /** @type {Ergodic.Chart} */
    const chart = { ...unpack(rest, parts), figures };
    root.dataset.state = "loading";
    const echarts = await (page.ergodicLoading ??= load(chart.library));
    if (echarts) mount(root, chart, parts, echarts);
    else root.dataset.state = "static";
  }

  // Some notebooks run a script away from where it stands.
  const own = document.currentScript?.closest(".ergodic-chart");
  for (const root of own ? [own] : document.querySelectorAll(".ergodic-chart")) {
    if (root instanceof HTMLElement) start(root);
  }
})();
