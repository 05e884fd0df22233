/** How views reach the server, and know what is selected. */
export * from "./http";
export * from "./live";
export * from "./overview";
export * from "./selection";
export * from "./sequence";
export * from "./store";
