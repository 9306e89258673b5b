/**
 * What one feature can hand to another that it needs, such as a message network. The feature that takes a kind of
 * contribution declares it here, by merging.
 */
// biome-ignore lint/suspicious/noEmptyInterface: features add its members.
export interface Contributions {}
