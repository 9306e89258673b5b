import type { BuiltInOptions } from '../feature/built-in-module.ts';
import { ScreenModule } from './screen-module.ts';

/** A built-in module that works on what its feature's `open` gave. */
export class FeatureScreen<State> extends ScreenModule {
  readonly feature: State;

  constructor(options: BuiltInOptions<State>) {
    super(options);
    this.feature = options.feature;
  }
}
