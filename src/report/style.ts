/** Okabe and Ito's colours, which stay apart for colour-blind readers, and a few more. */
export const COLOURS = [
  '#0072b2',
  '#e69f00',
  '#009e73',
  '#d55e00',
  '#cc79a7',
  '#56b4e9',
  '#333333',
  '#8c6d31',
  '#7b4fbf',
  '#9aa700',
];
export const MUTED = '#aab2bb';

export const STYLE = `
body { margin: 0; background: #fff; color: #1b222a; font: 15px/1.5 system-ui, sans-serif; }
main { max-width: 880px; margin: 0 auto; padding: 32px 18px 56px; }
h1 { margin: 0; font-size: 26px; line-height: 1.25; overflow-wrap: anywhere; }
h2 { margin: 40px 0 2px; font-size: 18px; }
h3 { margin: 0 0 2px; font-size: 13px; overflow-wrap: anywhere; }
p { margin: 0 0 14px; color: #47525e; }
.subtitle { margin-top: 4px; }
.finding { margin-top: 20px; padding: 12px 16px; border-left: 4px solid #0072b2; background: #f2f7fa; color: inherit; }
.scroll { overflow-x: auto; }
table { width: 100%; border-collapse: collapse; border-block: 2px solid #1b222a; font-variant-numeric: tabular-nums; }
th { border-bottom: 1px solid #1b222a; }
th, td { padding: 4px 8px; text-align: left; }
tbody tr:nth-child(even) { background: #f6f7f9; }
.figure { text-align: right; white-space: nowrap; }
.notes { margin: 10px 0 0; padding: 0; list-style: none; color: #47525e; font-size: 13px; }
.legend { display: flex; flex-wrap: wrap; gap: 2px 18px; margin-bottom: 8px; font-size: 13px; }
.legend i { display: inline-block; width: 11px; height: 11px; margin-right: 6px; border-radius: 2px; }
.panels { display: grid; grid-template-columns: repeat(auto-fill, minmax(165px, 1fr)); gap: 14px 12px; }
@media (min-width: 620px) { .panels { grid-template-columns: repeat(auto-fill, minmax(200px, 1fr)); } }
.panels ol { margin: 0; padding-left: 22px; font-size: 12px; overflow-wrap: anywhere; }
.plot { display: block; width: 100%; height: auto; font-size: 12px; overflow: visible; }
.plot text { white-space: pre; }
.narrow { display: none; }
@media (max-width: 619px) {
  .wide { display: none; }
  .narrow { display: block; }
  table { font-size: 12px; }
  th, td { padding: 4px 3px; overflow-wrap: anywhere; }
  .stacks thead, .stacks td:empty { display: none; }
  .stacks tr { display: grid; grid-template-columns: repeat(3, 1fr); padding: 4px; }
  .stacks td { padding: 1px 3px; text-align: left; }
  .stacks td:first-child { grid-column: 1 / -1; font-size: 14px; font-weight: 600; }
  .stacks td + td::before { content: attr(data-label); display: block; color: #47525e; font-size: 11px; line-height: 1.2; }
}
@media print { section { break-inside: avoid; } * { print-color-adjust: exact; } }
`;
