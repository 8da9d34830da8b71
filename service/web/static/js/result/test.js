// The plots and tables of one test.

import { cdfChart, gapChart, varChart } from "../charts/distributions.js";
import { nullChart } from "../charts/tests.js";
import { el, hint, table } from "../dom.js";
import { amount, bounds, capitalised, count, percent, pValue, significant, statistic } from "../format.js";
import { poolNames } from "../wording.js";
import { awaited, figure } from "./plots.js";
import { decision, warningList } from "./verdict.js";

/** `test` is the result of `job`, or a row of it, and `theta` its pool as a request gives it. */
export function testDetails(job, test, theta, name, signal) {
  const { eta, alpha, replicates, seed } = job.request;
  const names = poolNames(test);
  const values = { confidence: percent(1 - alpha), replicates: count(replicates) };
  const plot = (figureName, chart) => figure(figureName, chart, values, signal);
  const curves = { kind: "distributions", request: { theta, eta, alpha, replicates, seed }, name, title: "the distributions and their value at risk" };
  const showCurves = (result) => [
    el("div", { class: "figures" }, plot("cdf", cdfChart(result, names)), plot("gap", gapChart(result, test))),
    el("div", { class: "figures" }, plot("var", varChart(result, names)), varTable(result, test, names, values.confidence)),
  ];
  return [
    awaited(job, curves, showCurves, signal),
    el("div", { class: "figures" }, plot("null", nullChart(test)), plot("reverse_null", nullChart(test.reverse))),
    numbers(test, names),
  ];
}

function varTable({ quantiles, warnings }, test, names, confidence) {
  const cell = (value, interval) => [amount(value), el("small", {}, interval.map(amount).join(" to "))];
  const rows = quantiles.map((row) => [percent(row.level), cell(row.theta, row.theta_interval), cell(row.eta, row.eta_interval)]);
  const further = warnings.filter(({ code }) => !test.warnings.some((known) => known.code === code));
  return el(
    "section",
    { class: "card", id: "var-table" },
    el("h3", {}, "Value at risk, in numbers"),
    table("Value at risk", ["Level", capitalised(names.theta), capitalised(names.eta)], rows),
    hint(`Under each value is its ${confidence} bootstrap interval.`),
    warningList(further.map((warning) => warning.message)),
  );
}

function numbers(test, names) {
  const cells = {
    Decision: (side) => decision(side.reject),
    "p-value": (side) => [pValue(side.p_value), el("small", {}, `Monte Carlo error ${significant(side.p_value_error, 2)}`)],
    Statistic: (side) => [statistic(side.statistic), el("small", {}, `exact value within ${bounds(side.statistic_bounds)}`)],
    "Critical value": (side) => statistic(side.critical_value),
    "Largest violation": (side) =>
      side.location === null ? "None" : [significant(side.violation, 3), el("small", {}, `in probability, at a loss of ${amount(side.location)}`)],
  };
  const headings = ["Quantity", `Hypothesis: ${names.theta} dominates`, `Reverse: ${names.eta} dominates`];
  const rows = Object.entries(cells).map(([label, cell]) => [label, cell(test), cell(test.reverse)]);
  return el("section", { class: "card", id: "numbers" }, el("h3", {}, "Both tests, in numbers"), table("Both tests", headings, rows));
}
