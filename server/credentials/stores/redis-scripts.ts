// Redis runs a script with nothing in between, which settles each race. KEYS[1] is the hash of a
// user's sessions, with the fields `{id}`, `{id}:seen` and `{id}:until`, and ARGV[1] a session's id.

const RAISE = `
  local function raise(field, time)
    if tonumber(time) > tonumber(redis.call('HGET', KEYS[1], field) or 0) then
      redis.call('HSET', KEYS[1], field, time)
    end
  end`;

const UNLESS_ENDED = `
  if redis.call('HEXISTS', KEYS[1], ARGV[1]) == 0 then return nil end`;

/**
 * Goes before a script, and takes its last ARGV as a deadline by Redis's clock. A server that hangs
 * runs what it was sent once it wakes, long after the caller was told that it failed.
 */
export const IN_TIME = `
  local deadline, time = tonumber(table.remove(ARGV)), redis.call('TIME')
  if time[1] * 1000 + time[2] / 1000 > deadline then return redis.error_reply('LATE for its caller') end`;

/** ARGV: id, now, the session if it is new; then, for each further key, a token and its expiry. */
export const MINT = `${RAISE}
  local id, now = ARGV[1], ARGV[2]
  if ARGV[3] ~= '' then redis.call('HSET', KEYS[1], id, ARGV[3], id .. ':seen', now) end
  ${UNLESS_ENDED}
  for index = 2, #KEYS do
    local token, expiresAt = ARGV[2 * index], ARGV[2 * index + 1]
    local life = string.format('%d', expiresAt - now)
    redis.call('HSET', KEYS[index], 'token', token)
    redis.call('PEXPIRE', KEYS[index], life)
    raise(id .. ':until', expiresAt)
    if redis.call('PTTL', KEYS[1]) < tonumber(life) then redis.call('PEXPIRE', KEYS[1], life) end
  end
  return 1`;

/** KEYS[2] is the token, and ARGV[2] now. Gives 1 for the first call, else 0, and the first's time. */
export const CONSUME = `${UNLESS_ENDED}
  if redis.call('EXISTS', KEYS[2]) == 0 then return nil end
  local isFirst = redis.call('HSETNX', KEYS[2], 'rotatedAt', ARGV[2])
  return { isFirst, redis.call('HGET', KEYS[2], 'rotatedAt') }`;

/** ARGV[2] is now. */
export const TOUCH = `${RAISE} ${UNLESS_ENDED}
  raise(ARGV[1] .. ':seen', ARGV[2])`;

/** Ends all sessions but the one named, and counts them. */
export const END_OTHERS = `
  local count = 0
  for _, id in ipairs(redis.call('HKEYS', KEYS[1])) do
    if id ~= ARGV[1] and not string.find(id, ':') then
      redis.call('HDEL', KEYS[1], id, id .. ':seen', id .. ':until')
      count = count + 1
    end
  end
  return count`;

/** ARGV: `expiredBy` and `idleSince`. */
export const SWEEP = `
  for _, id in ipairs(redis.call('HKEYS', KEYS[1])) do
    if not string.find(id, ':') then
      local times = redis.call('HMGET', KEYS[1], id .. ':until', id .. ':seen')
      if tonumber(times[1]) <= tonumber(ARGV[1]) or tonumber(times[2]) <= tonumber(ARGV[2]) then
        redis.call('HDEL', KEYS[1], id, id .. ':seen', id .. ':until')
      end
    end
  end`;
