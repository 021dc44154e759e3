export { type ErrorCode, WaylineError } from '../base/errors.ts';
export {
  type BranchData,
  type Degrees,
  type FindRouteOptions,
  findRoute,
  type Id,
  Network,
  Point,
  Route,
  type RouteData,
  Stop,
  type StopData,
} from './classic.ts';
