/** An index into the 256-colour palette, or `#rrggbb`. Either is reduced to what the terminal can show. */
export type Color = number | string;

export interface Style {
  readonly fg?: Color;
  readonly bg?: Color;
  readonly bold?: boolean;
  readonly dim?: boolean;
  readonly italic?: boolean;
  readonly underline?: boolean;
  readonly strike?: boolean;
  readonly inverse?: boolean;
}

export interface Span {
  readonly text: string;
  readonly style?: Style;
}

export type ColorDepth = 'none' | '16' | '256' | 'rgb';
