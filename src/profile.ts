export { openProfile, type Sounding } from "./soundings/open-profile.ts";
