/** The revenue codes whose units are days. */
const ROOM_AND_BOARD = /^(01\d|02[01]|100)\d$/;
/** The bill types of outpatient care, home health and clinics. */
const OUTPATIENT = /^(1[34]|23|3\d|43|7\d|8[345])/;

export const isRoomAndBoard = (revenueCode: string | null): boolean => ROOM_AND_BOARD.test(revenueCode ?? '');

export const isInpatient = (billType: string): boolean => !OUTPATIENT.test(billType);
