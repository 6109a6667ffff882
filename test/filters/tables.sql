CREATE SCHEMA law;
CREATE TABLE law."Item" (
  id text PRIMARY KEY, text text, name text NOT NULL, real float8, whole int, flag boolean,
  time timestamptz(3), due timestamptz(3) NOT NULL, tags text[], marks text[],
  "parentId" text, "twinId" text, "siteId" text
);
CREATE TABLE law."User" (id text PRIMARY KEY, text text);
CREATE TABLE law."_ItemToUser" ("A" text NOT NULL, "B" text NOT NULL);
CREATE TABLE law."Site" (id text PRIMARY KEY);
CREATE TABLE law."Assignment" ("userId" text NOT NULL, role text NOT NULL, "siteId" text NOT NULL);
