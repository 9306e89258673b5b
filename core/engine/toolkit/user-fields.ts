import { type Verbatim, verbatim } from '../../base/text/styled.ts';
import type { User } from '../users/user.ts';
import { UserProperty } from '../users/user-property.ts';

/** What every list of users offers its `itemFormat`. */
export function userFields(user: User): Record<string, Verbatim | number> {
  const affiliation = verbatim(user.getProperty(UserProperty.Affiliations));
  return {
    text: verbatim(user.username),
    userId: user.userId,
    userName: verbatim(user.username),
    realName: verbatim(user.getProperty(UserProperty.RealName)),
    location: verbatim(user.getProperty(UserProperty.Location)),
    affiliation,
    affils: affiliation,
  };
}
