'use client';

import { Step, type StepView, TextField } from '@/gatehouse/react';

const Nickname: StepView = ({ data, values, errors }) => (
  <Step title="Choose a nickname" description={`You are ${data.custom?.present}.`} submit="Save">
    <TextField
      label="Nickname"
      name="nickname"
      defaultValue={values.nickname}
      error={errors.nickname}
    />
  </Step>
);

export default Nickname;
