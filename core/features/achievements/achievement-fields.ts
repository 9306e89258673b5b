import { verbatim } from '../../base/text/styled.ts';
import type { User } from '../../engine/users/user.ts';
import { UserProperty } from '../../engine/users/user-property.ts';
import type { Award } from './achievements.ts';

/** What an achievement's title and texts can name in their `{fields}`. */
export function achievementFields(
  user: User,
  { title, points, achievedValue }: Award,
  boardName: string,
): object {
  const property = (name: string): object => verbatim(user.getProperty(name) || 'N/A');
  return {
    userName: verbatim(user.username),
    userRealName: property(UserProperty.RealName),
    userLocation: property(UserProperty.Location),
    userAffils: property(UserProperty.Affiliations),
    boardName,
    title,
    points,
    achievedValue,
    matchField: achievedValue,
  };
}
