<!-- A menu of actions. A native list will not do: it takes an arrow key or a letter for a choice. -->
<script lang="ts">
  interface Props {
    label: string;
    choices: readonly string[];
    onpick: (index: number) => void;
  }
  const { label, choices, onpick }: Props = $props();

  const id = $props.id();
  let opener: HTMLButtonElement;
  let menu: HTMLElement;
  let isOpen = $state(false);

  const items = () => [...menu.querySelectorAll('button')];

  function open(index: number): void {
    menu.showPopover();
    items().at(index)?.focus();
  }

  function close(): void {
    opener.focus();
    menu.hidePopover();
  }

  function pick(index: number): void {
    close();
    onpick(index);
  }

  function ontoggle({ newState }: ToggleEvent): void {
    isOpen = newState === 'open';
    if (isOpen && !menu.contains(document.activeElement)) items()[0].focus();
  }

  function onopenerkey(event: KeyboardEvent): void {
    if (event.key !== 'ArrowDown' && event.key !== 'ArrowUp') return;
    event.preventDefault();
    open(event.key === 'ArrowDown' ? 0 : -1);
  }

  function onkeydown(event: KeyboardEvent): void {
    if (event.key === 'Tab') return close();
    const here = items().indexOf(event.target as HTMLButtonElement);
    const next = { ArrowDown: (here + 1) % choices.length, ArrowUp: here - 1, Home: 0, End: -1 }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    items().at(next)?.focus();
  }
</script>

<button
  bind:this={opener}
  class="opener"
  style:anchor-name="--{id}"
  popovertarget={id}
  aria-haspopup="menu"
  aria-expanded={isOpen}
  onkeydown={onopenerkey}
>
  {label}
</button>
<div
  bind:this={menu}
  {id}
  style:position-anchor="--{id}"
  popover="auto"
  role="menu"
  tabindex="-1"
  aria-label={label}
  {ontoggle}
  {onkeydown}
>
  {#each choices as choice, index (index)}
    <button role="menuitem" tabindex="-1" onclick={() => pick(index)}>{choice}</button>
  {/each}
</div>

<style>
  .opener {
    display: flex;
    flex: none;
    align-items: center;
    gap: 6px;
  }
  .opener::after {
    width: 6px;
    height: 6px;
    border: solid currentColor;
    border-width: 0 1.5px 1.5px 0;
    content: '';
    rotate: 45deg;
    translate: 0 -2px;
  }
  [role='menu'] {
    max-width: min(520px, 90vw);
    max-height: 70vh;
    padding: 4px;
    font-size: 13px;
    scrollbar-width: thin;
  }
  /* Without anchors, it opens in the middle of the window. */
  @supports (position-area: bottom) {
    [role='menu'] {
      inset: auto;
      margin: 2px 0;
      position-area: bottom span-right;
      position-try-fallbacks:
        flip-inline,
        flip-block,
        flip-inline flip-block;
    }
  }
  [role='menuitem'] {
    display: block;
    width: 100%;
    overflow: hidden;
    text-align: left;
    text-overflow: ellipsis;
  }
</style>
