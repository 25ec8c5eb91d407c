"""Working a station from a screen: route picking, menus, commands and alarms."""
