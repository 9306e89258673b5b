import { parseAssetSpec } from './asset-spec.ts';
import type { FormData } from './form-data.ts';
import { ENGINE_SYSTEM_METHODS } from './system-methods.ts';
import type { Visit } from './visit.ts';

/** Does what one `action` or `next` says. A bare name is a menu. */
export async function runAction(
  visit: Visit,
  spec: string,
  submitted: FormData | undefined,
  extraArgs: unknown,
): Promise<void> {
  const { type, location, name } = parseAssetSpec(spec);
  const formData = submitted ?? { id: 0, submitId: undefined, value: {} };
  const { module, stack } = visit;
  if (type === '' || type === 'menu')
    return stack.goto(visit, name, { extraArgs: extraArgs ?? formData.value });
  if (type === 'systemMethod') {
    const method = ENGINE_SYSTEM_METHODS.get(name);
    if (method) return method.run(visit, formData);
    return stack.modules.runSystemMethod(name, visit.session, { reload: () => stack.reload(visit) });
  }
  if (type !== 'method')
    throw new Error(`"${spec}" is not an action: use @menu:, @method: or @systemMethod:`);
  if (location !== undefined) {
    await visit.call(await stack.modules.loadMethod(location, name), undefined, [
      module,
      formData,
      extraArgs ?? {},
    ]);
    return;
  }
  const method = module?.menuMethods[name];
  if (typeof method !== 'function') throw new Error(`The menu's module has no method "${name}"`);
  await visit.call(method, module?.menuMethods, [formData, extraArgs ?? {}]);
}
