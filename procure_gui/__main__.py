"""`python -m procure_gui [EVENT]`"""

import sys

from procure_gui.app import main

sys.exit(main())
