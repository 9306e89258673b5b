// Some mods find ENiGMA½ by looking for this file under $ENIGMA_ROOT. Lightbar's mod loader answers the
// require() that follows, so this runs only when something else loads it.
throw new Error('Only a mod that Lightbar has loaded can require this file.');
