# Every way to derive a role and most ways to write a condition. The tests beside it read it.
version: 1

actors:
  User: {}
  Service: {}

global_roles:
  superadmin:
    actor_type: User
    when: { $actor.isSuperAdmin: true }

resources:
  Organization:
    roles: [admin]
    permissions: [manage]
    relations:
      owners: { resource: User, cardinality: many }
    derived_roles:
      - { role: admin, from_relation: owners }

  Project:
    roles: [viewer, admin]
    permissions: [read, delete]
    relations:
      org: { resource: Organization, cardinality: one }
      members: { resource: User, cardinality: many }
    grants:
      admin: [all]
    derived_roles:
      - { role: admin, from_global_role: superadmin }
      - { role: admin, from_role: admin, on_relation: org }
      - { role: viewer, actor_type: User }
    rules:
      - effect: permit
        permissions: [read]
        when: { $resource.members.department: $actor.department }

  Task:
    roles: [viewer, editor]
    permissions: [read, update, delete, publish, archive]
    relations:
      project: { resource: Project, cardinality: one }
      assignee: { resource: User, cardinality: one }
      watchers: { resource: User, cardinality: many }
    grants:
      viewer: [read]
      editor: [read, update, delete, publish]
    derived_roles:
      - { role: editor, from_role: admin, on_relation: project }
      - { role: editor, from_relation: assignee }
      - { role: viewer, from_relation: watchers }
      - role: viewer
        actor_type: User
        when: { $actor.department: Qualität }
      - role: viewer
        when: { $resource.isPublic: true, $env.sharing: true }
    rules:
      - id: frozen
        effect: forbid
        permissions: [update, delete, publish]
        when:
          any:
            - $resource.archived: true
            - $resource.project.status: { in: [closed, cancelled] }
      - effect: forbid
        roles: [editor]
        permissions: [delete]
        when: { $resource.status: draft }
      - effect: forbid
        permissions: [publish]
        when: { $resource.status: { custom: isAfterHours } }
      - effect: permit
        roles: [viewer]
        permissions: [update]
        when: { $resource.tags: { includes: wiki } }
      - effect: permit
        roles: [editor]
        permissions: [archive]
        when: { $actor.department: $resource.project.department }
