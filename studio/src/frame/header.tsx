import type { JSX } from "preact";
import { useState } from "preact/hooks";

import { type Connection, connection, type Overview, select, useStore } from "../api";
import {
  Badge,
  Button,
  chooseTheme,
  Dialog,
  SelectField,
  shortcutsInForce,
  THEME_CHOICES,
  themeChoice,
  type Tone,
  useShortcuts,
} from "../ui";
import { type View, VIEWS } from "../views";
import { Clock } from "./clock";

const CONNECTION_MARKS: Record<Connection, [Tone, string]> = {
  connecting: ["neutral", "connecting"],
  open: ["good", "connected"],
  lost: ["danger", "reconnecting"],
};

function Tabs({ current }: { current: View }): JSX.Element {
  useShortcuts(
    VIEWS.map(({ id, title }, index) => ({
      key: String(index + 1),
      does: `Show ${title}`,
      run: () => select({ view: id }),
    })),
  );
  const onKeyDown = (event: JSX.TargetedKeyboardEvent<HTMLElement>): void => {
    const at = VIEWS.indexOf(current);
    const to = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    const tab = event.currentTarget.children[(to + VIEWS.length) % VIEWS.length] as HTMLElement;
    tab.focus();
    tab.click();
  };
  return (
    <div class="frame-tabs" role="tablist" aria-label="Views" onKeyDown={onKeyDown}>
      {VIEWS.map((view) => (
        <button
          key={view.id}
          role="tab"
          aria-selected={view === current}
          aria-controls="view"
          tabIndex={view === current ? 0 : -1}
          onClick={() => select({ view: view.id })}
        >
          {view.title}
        </button>
      ))}
    </div>
  );
}

function ThemeSwitch(): JSX.Element {
  const choice = useStore(themeChoice);
  const next = THEME_CHOICES[THEME_CHOICES.indexOf(choice) + 1] ?? THEME_CHOICES[0];
  useShortcuts([{ key: "t", does: "Change the theme", run: () => chooseTheme(next) }]);
  const choices = THEME_CHOICES.map((value) => ({ value, label: value }));
  return (
    <SelectField label="Theme" hideLabel choices={choices} value={choice} onChange={chooseTheme} />
  );
}

function Help(): JSX.Element {
  const [isOpen, setOpen] = useState(false);
  useShortcuts([{ key: "?", does: "List the shortcuts", run: () => setOpen(true) }]);
  return (
    <>
      <Button aria-label="Keyboard shortcuts" onClick={() => setOpen(true)}>?</Button>
      {isOpen && (
        <Dialog title="Keyboard shortcuts" onClose={() => setOpen(false)}>
          <ul class="frame-help">
            {shortcutsInForce().map(({ key, does }) => (
              <li key={key}><kbd>{key === " " ? "Space" : key}</kbd> {does}</li>
            ))}
          </ul>
        </Dialog>
      )}
    </>
  );
}

export function Header({ view, machine }: { view: View; machine?: Overview }): JSX.Element {
  const [tone, words] = CONNECTION_MARKS[useStore(connection)];
  return (
    <header class="frame-header">
      <h1><img src="icon.svg" alt="" />servoloom</h1>
      <Tabs current={view} />
      <div class="row">
        {machine && <Clock machine={machine} />}
        <span role="status" aria-label="Connection"><Badge tone={tone}>{words}</Badge></span>
        <ThemeSwitch />
        <Help />
      </div>
    </header>
  );
}
