"""The forms that panes show: the telephone, the books, the instructor's drawer and the menus."""
