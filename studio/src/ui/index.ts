/** What views are built from. Layout classes (row, stack, grow, form) are in the style sheets. */
export * from "./buttons";
export * from "./cards";
export * from "./csv";
export * from "./fields";
export * from "./files";
export * from "./format";
export * from "./plot";
export * from "./shortcuts";
export * from "./state";
export * from "./table";
export * from "./theme";
export * from "./toasts";
