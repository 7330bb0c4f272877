
for (const section of data("sections")) {
  byId("sections").append(sectionOf(section, (header, rows) => [table(header, rows, 6, section.keys)]));
}
keepKeysInView();
