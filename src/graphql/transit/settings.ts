import type { InputFieldBuilder } from '@pothos/core';
import { MAX_WALK_KM } from '../../transit/settings.ts';
import type { Types } from '../paging.ts';

export const SETTING_DESCRIPTIONS = {
  walkKmh: 'The walking speed.',
  busKmh: 'The speed on a branch with no timetable, unless it has its own.',
  busWaitH: 'The wait, in hours, at each boarding of a branch with no timetable, unless it has its own.',
  maxWalkKm: `The longest single walk, up to ${MAX_WALK_KM}. With 0, only transfer rules join two stops.`,
  chainWalks: 'Whether one walk may follow another.',
  transferSlackSeconds: 'The spare time needed to catch a timetabled vehicle after leaving another.',
  maxTransfers: 'The most changes of vehicle. Null is no limit.',
} as const;

export function settingInputs(t: InputFieldBuilder<Types, 'InputObject'>) {
  const about = SETTING_DESCRIPTIONS;
  return {
    walkKmh: t.float({ description: about.walkKmh }),
    busKmh: t.float({ description: about.busKmh }),
    busWaitH: t.float({ description: about.busWaitH }),
    maxWalkKm: t.float({ description: about.maxWalkKm }),
    chainWalks: t.boolean({ description: about.chainWalks }),
    transferSlackSeconds: t.int({ description: about.transferSlackSeconds }),
    maxTransfers: t.int({ description: about.maxTransfers }),
  };
}
