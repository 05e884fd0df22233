/** The scope's arithmetic and files, which need no browser. */
import assert from "node:assert/strict";
import { test } from "node:test";

import { appended, type Capture, statisticsOf } from "../../studio/src/views/scope/capture";
import { captureFromCsv, captureToCsv } from "../../studio/src/views/scope/csv";
import { spectrumOf, type WindowName } from "../../studio/src/views/scope/spectrum";

function sampled(count: number, signal: (timeS: number) => number): Capture {
  const x = Array.from({ length: count }, (_, at) => at / 8000);
  return {
    title: "t",
    hasTrigger: false,
    x,
    traces: [{ name: "a", unit: "", values: x.map(signal) }],
  };
}

const PEAK_ERRORS: [WindowName, number][] = [
  ["Hann", 0.011],
  ["Flat top", 0.002],
  ["Rectangular", 0.03],
];
for (const [window, share] of PEAK_ERRORS) {
  test(`a sine has its amplitude and frequency in the ${window} window, on or between lines`, () => {
    for (const hz of [400, 401.3, 1234.5]) {
      const capture = sampled(3000, (time) => 100 + 2.5 * Math.sin(2 * Math.PI * hz * time + 1));
      const { x, traces } = spectrumOf(capture, [0, 1], window);
      const peak = statisticsOf(traces[0]?.values ?? [], 0, x.length);
      assert.ok(peak && Math.abs(peak.most / 2.5 - 1) < share, `${peak?.most} at ${hz} Hz`);
      assert.ok(Math.abs((x[peak.mostIndex] ?? 0) - hz) < 8000 / 3000 / 2);
    }
  });
}

test("samples with a gap have no spectrum", () => {
  const capture = sampled(100, Math.sin);
  capture.x = capture.x.map((time, at) => (at > 50 ? time + 1 : time));
  assert.throws(() => spectrumOf(capture, [0, 2], "Hann"), /evenly spaced/);
});

test("a rolling recording keeps its newest samples, and starts anew after a gap", () => {
  const piece = (first: number, values: number[]) => ({
    period_s: 1,
    start_s: first,
    first_sample: first,
    trigger_index: null,
    channels: [{ name: "a", unit: "", values }],
  });
  assert.deepEqual(appended(piece(0, [0, 1, 2]), piece(3, [3, 4]), 4), piece(1, [1, 2, 3, 4]));
  assert.deepEqual(appended(piece(0, [0, 1]), piece(5, [5]), 4), piece(5, [5]));
});

const CAPTURE: Capture = {
  title: "f.csv",
  hasTrigger: true,
  x: [-0.00025, 0, 0.5],
  traces: [
    { name: "speed_rpm@1", unit: "rpm", values: [-1234.5, null, 1e-7] },
    { name: "=A1;x", unit: "", values: [8388608001, 0, 1.234] },
  ],
};

test("a capture comes back from its CSV, where a name is no formula", () => {
  assert.match(captureToCsv(CAPTURE), /^time_s,speed_rpm@1,"'=A1;x"\n/);
  assert.deepEqual(captureFromCsv("f.csv", captureToCsv(CAPTURE)), CAPTURE);
});

const SPELLINGS = {
  "remarks and comments":
    "time_s,Notes,speed_rpm@1,=A1;x\n-0.00025,ok,-1234.5,8388608001\n# later\n0,,,0\n0.5,ok,1e-7,1.234\n",
  "semicolons and decimal commas":
    'sep=;\ntime_s;speed_rpm@1;"=A1;x"\n-2,5E-04;-1.234,5;8.388.608.001\n0;;0\n0,5;1,00E-07;1,234\n',
  "a title, empty rows and columns":
    'Run 3,,,\n,,,\ntime_s , speed_rpm@1,=A1;x,\n-.00025,"-1,234.5",8388608001,\n,,,\n0,NaN,0,\n0.5,1e-7,1.234,',
  "tabs, and milliseconds in the last column":
    "speed_rpm@1\t=A1;x\tTime (ms)\n−1234.5\t8388608001\t-0.25\n\t0\t0\n1e-7\t1.234\t500\n",
};
for (const [spelling, text] of Object.entries(SPELLINGS)) {
  test(`a file with ${spelling} gives the same capture`, () => {
    assert.deepEqual(captureFromCsv("f.csv", text), CAPTURE);
  });
}

test("a file that cannot be read, or could be in two ways, names the line and the cause", () => {
  const causes: [string, RegExp][] = [
    ["", /no row of headings/],
    ["time_s,a\n", /no samples/],
    ["time_s,a,a\n0,1,2", /two columns are headed "a"/],
    ["time_s;a\n0;1,234", /line 2: "1,234" may have a decimal mark/],
    ["time_s;a\n0;1,5\n1;2.5", /line 3: "2.5" under "a"/],
    ["time_s,a\n0,1\n#REF!,2", /line 3: "#REF!"/],
    ["time_s,a\n0,5,1,5", /line 2 has a value in a column with no heading/],
    ["time_s,a\n0.00,1\n0.00,2", /line 3: the time 0 is not later/],
    ["time_s,a\n0,1\n1,01.Mai", /line 3: "01.Mai"/],
    ['time_s,a\n0,"1\n1,2', /line 2 has a quote/],
  ];
  for (const [text, cause] of causes) assert.throws(() => captureFromCsv("f.csv", text), cause);
});
