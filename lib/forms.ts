/** One message for each field that is wrong. */
export type FieldErrors = Readonly<Record<string, string>>;

/** Why a server action refused, with what was typed so that the form can show it again. */
export type ActionFailure = {
  status: number;
  message: string;
  errors?: FieldErrors;
  values: Readonly<Record<string, string>>;
};

export type ActionState = { failure?: ActionFailure };

export type FormAction<State = ActionState> = (previous: State, form: FormData) => Promise<State>;
