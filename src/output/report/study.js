
const { header, rows } = data("table");
byId("runs").append(table(header, rows));
for (const chart of data("charts")) draw(byId("charts"), chart);
