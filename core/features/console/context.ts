import type { FeatureContext } from '../../engine/feature/context.ts';
import type { Community } from '../community/index.ts';
import type { Messages } from '../messages/index.ts';

export type ConsoleContext = FeatureContext<
  unknown,
  { readonly community: Community; readonly messages: Messages }
>;
