/** Starts the name of the checkbox by which a user agrees to what a change removes. */
export const AGREE_FIELD = 'agree:';
