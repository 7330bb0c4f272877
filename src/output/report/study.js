
for (const { title, tables: own, remarks, charts } of data("sections")) {
  const grid = element("div", [], "charts");
  const section = element("section", [
    element("h2", [title]),
    ...own.map(({ header, rows }) => table(header, rows)),
    ...remarks.map(hint),
    grid,
  ]);
  byId("sections").append(section);
  for (const chart of charts) draw(grid, chart);
}
