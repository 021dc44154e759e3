import { checkInteger, checkNumber } from '../base/checks.ts';
import { badInput, limitExceeded, quote } from '../base/errors.ts';
import type { Patch, RouteSettings } from './model.ts';

/** The walks to weigh grow with the square of this. */
export const MAX_WALK_KM = 5;

export const BRANCH_FILE_SETTINGS: RouteSettings = {
  walkKmh: 1,
  busKmh: 60,
  busWaitH: 0.5,
  maxWalkKm: 0.8,
  chainWalks: true,
  transferSlackSeconds: 0,
  maxTransfers: null,
};

export const GTFS_SETTINGS: RouteSettings = {
  ...BRANCH_FILE_SETTINGS,
  walkKmh: 4.8,
  chainWalks: false,
  transferSlackSeconds: 60,
};

export const checkBusKmh = (value: unknown): number => checkNumber('busKmh', value, 0.1, 10_000);
export const checkBusWaitH = (value: unknown): number => checkNumber('busWaitH', value, 0, 168);

function checkMaxWalkKm(value: unknown): number {
  if (typeof value === 'number' && value > MAX_WALK_KM) {
    throw limitExceeded(`maxWalkKm is ${value}, and the limit is ${MAX_WALK_KM}.`);
  }
  return checkNumber('maxWalkKm', value, 0, MAX_WALK_KM);
}

/** `defaults` with the overrides that are set, checked. A null `maxTransfers` lifts the cap; other nulls are unset. */
export function settingsWith(
  defaults: RouteSettings,
  overrides: Patch<RouteSettings> | null | undefined,
): RouteSettings {
  const chainWalks = overrides?.chainWalks ?? defaults.chainWalks;
  if (typeof chainWalks !== 'boolean') throw badInput(`chainWalks must be true or false, not ${quote(chainWalks)}.`);
  const slack = overrides?.transferSlackSeconds ?? defaults.transferSlackSeconds;
  const maxTransfers = overrides?.maxTransfers === undefined ? defaults.maxTransfers : overrides.maxTransfers;
  return {
    walkKmh: checkNumber('walkKmh', overrides?.walkKmh ?? defaults.walkKmh, 0.01, 1000),
    busKmh: checkBusKmh(overrides?.busKmh ?? defaults.busKmh),
    busWaitH: checkBusWaitH(overrides?.busWaitH ?? defaults.busWaitH),
    maxWalkKm: checkMaxWalkKm(overrides?.maxWalkKm ?? defaults.maxWalkKm),
    chainWalks,
    transferSlackSeconds: checkInteger('transferSlackSeconds', slack, 0, 86_400),
    maxTransfers: maxTransfers === null ? null : checkInteger('maxTransfers', maxTransfers, 0, 2 ** 31 - 1),
  };
}
