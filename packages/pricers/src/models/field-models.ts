export const FIELD_MODELS = [] as const;
