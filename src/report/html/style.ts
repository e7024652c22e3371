export const STYLE = `
body { font: 15px/1.5 system-ui, sans-serif; color: #1d2329; background: #fff; max-width: 1260px; margin: 0 auto; padding: 24px; }
h1 { font-size: 26px; line-height: 1.25; margin: 0; overflow-wrap: anywhere; }
h2 { font-size: 19px; margin: 36px 0 14px; padding-bottom: 4px; border-bottom: 1px solid #d8dde2; }
a { color: #0064a0; }
header p, footer, figcaption, .note { color: #56606a; }
header p { margin: 6px 0; }
footer { margin-top: 36px; font-size: 13px; }
.warning, .failure { margin: 8px 0; padding: 8px 12px; border-left: 4px solid #e69f00; background: #fdf5e4; }
.failure { border-color: #b2182b; background: #fbe9e9; font-weight: 600; }
.conclusion { margin: 18px 0; padding: 12px 16px; font-size: 18px; border-left: 4px solid #0072b2; background: #eef6fb; }
section > details { margin-top: 8px; }
summary > h2 { display: inline; border: none; font-size: 17px; }
section > details > div { margin: 14px 0; }
section > div, section > details > div { display: flex; flex-wrap: wrap; align-items: flex-start; gap: 24px 22px; }
.table { max-width: 100%; overflow-x: auto; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th { text-align: left; padding: 10px 22px 2px 0; }
tr:first-child th { padding-top: 2px; }
td { padding: 2px 22px 2px 0; border-top: 1px solid #edf0f2; }
figure { margin: 0; max-width: 100%; display: table; }
figure > svg { max-width: 100%; height: auto; }
figcaption { display: table-caption; caption-side: bottom; font-size: 13px; }
figcaption b { color: #1d2329; }
.wide { width: 100%; margin: 0; }
details { border-bottom: 1px solid #edf0f2; padding: 5px 0; }
summary { cursor: pointer; }
pre { margin: 8px 0; padding: 12px; overflow-x: auto; font-size: 13px; background: #f5f7f8; border-radius: 4px; }
button { margin-top: 8px; padding: 3px 14px; font: inherit; cursor: pointer; }
@media print { figure { break-inside: avoid; } button { display: none; } }
`;

/** Where the page may not use the clipboard, the text is at least selected. */
export const SCRIPT = `
for (const button of document.querySelectorAll('button')) {
  button.addEventListener('click', async () => {
    const text = button.nextElementSibling;
    getSelection().selectAllChildren(text);
    try {
      await navigator.clipboard.writeText(text.textContent);
      button.textContent = 'Copied';
    } catch {
      button.textContent = 'Selected: now copy it';
    }
  });
}
`;
