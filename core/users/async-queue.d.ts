// @types/async describes only the whole package, which is much slower to load than this one file.
declare module 'async/queue.js' {
  import { queue } from 'async';
  export default queue;
}
