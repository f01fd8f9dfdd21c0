// The table of a verdict's marginals.
"use strict";

const ROWS_AT_ONCE = 200;

function marginalsSection({ marginals, marginal_order: order, labels = {}, answer }) {
  const labelled = Object.keys(labels).length > 0;
  const all = order.map((name) => ({
    name, value: marginals[name], label: Object.hasOwn(labels, name) ? labels[name] : "", share: shareOf(marginals[name], answer),
  }));
  const views = [
    ["All", all],
    ["At 100%", all.filter((m) => m.share.text === "100%")],
    ["At 0%", all.filter((m) => m.share.text === "0%")],
  ];

  const search = Object.assign(element("input"), { type: "search", placeholder: "Search", ariaLabel: "Find a variable" });
  const view = Object.assign(element("select", views.map(([title, rows]) => element("option", `${title} (${rows.length})`))), { ariaLabel: "Show" });
  const body = element("tbody"), more = button("", showMore);
  let matching;

  function showMore() {
    body.append(...matching.slice(body.rows.length, body.rows.length + ROWS_AT_ONCE).map((m) => marginalRow(m, labelled)));
    more.hidden = body.rows.length >= matching.length;
    more.textContent = `Show more (${matching.length - body.rows.length} left)`;
  }
  function filter() {
    const wanted = search.value.trim().toLowerCase();
    matching = views[view.selectedIndex][1].filter((m) => `${m.name} ${m.label}`.toLowerCase().includes(wanted));
    body.replaceChildren();
    showMore();
  }
  search.oninput = view.onchange = filter;
  filter();

  const head = element("tr", element("th", "Variable"), element("th.number", "Marginal"), element("th.number", "Share"));
  return element("section",
    element("h4", "Marginals"),
    element("p.aside", "For each variable, the count of the models in which it is true.",
      labelled && " The names come from the formula’s comments, and are not proved."),
    all.length > 10 && element("p.filters", search, view),
    scrolling(element("div.box.rows", element("table", element("thead", head), body), more)));
}

function marginalRow({ name, label, value, share }, labelled) {
  const fill = element("span");
  fill.style.width = `${100 * Math.min(1, Math.max(0, share.value || 0))}%`;
  const exact = element("code", value);
  return element("tr",
    element("td", element(labelled ? "code.numbered" : "code", name), label && ` ${label}`),
    element("td.number", value.length > 24 ? element("details", element("summary", approximately(value)), exact) : exact),
    element("td.number", element("span.share", element("span.meter", fill), element("span", share.text))));
}
